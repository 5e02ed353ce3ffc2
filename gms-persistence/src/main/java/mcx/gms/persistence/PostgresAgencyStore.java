package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import mcx.gms.agency.Agencies;
import mcx.gms.agency.Agency;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Share;
import mcx.gms.config.Glob;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;

/** Agencies and shares. */
@Singleton
final class PostgresAgencyStore implements AgencyStore {
    private record Written(String name, List<String> groupIds, List<String> userIds) {
        Agency parse() {
            return new Agency(
                    new AgencyName(name),
                    groupIds.stream().map(Glob::of).toList(),
                    userIds.stream().map(Glob::of).toList());
        }
    }

    private record Parsed(List<Written> rows, Agencies agencies) {}

    private final Database database;

    /** Saves compiling the patterns for each request. */
    private volatile Parsed latest = new Parsed(List.of(), new Agencies(List.of()));

    @Inject
    PostgresAgencyStore(Database database) {
        this.database = database;
    }

    @Override
    public Agencies agencies() {
        List<Written> rows = database.query(
                "select * from agency order by name",
                row -> new Written(
                        row.getString("name"),
                        Database.strings(row.getArray("group_ids")),
                        Database.strings(row.getArray("user_ids"))));
        Parsed known = latest;
        if (!known.rows().equals(rows)) {
            known = new Parsed(
                    rows, new Agencies(rows.stream().map(Written::parse).toList()));
            latest = known;
        }
        return known.agencies();
    }

    @Override
    public Agencies lock() {
        database.update("select from agency where name = ? for no key update", AgencyName.DEFAULT.value());
        return agencies();
    }

    @Override
    public void save(Agency agency) {
        database.update(
                """
                insert into agency values (?, ?, ?)
                on conflict (name) do update set group_ids = excluded.group_ids, user_ids = excluded.user_ids""",
                agency.name().value(),
                Database.texts(agency.groupIds(), Glob::toString),
                Database.texts(agency.userIds(), Glob::toString));
    }

    @Override
    public void remove(AgencyName name) {
        database.update("delete from agency where name = ?", name.value());
    }

    @Override
    public List<Share> sharesWith(AgencyName guest) {
        return database.query(
                "select * from share where agency = ? and not ended order by group_id",
                PostgresAgencyStore::share,
                guest.value());
    }

    @Override
    public List<Share> sharesOf(Collection<GroupId> groups) {
        return database.query(
                "select * from share where group_id = any(?) and not ended order by group_id, agency",
                PostgresAgencyStore::share,
                (Object) Database.texts(groups, GroupId::uri));
    }

    @Override
    public void save(Share share) {
        database.update(
                """
                insert into share values (?, ?, nullif(?, '')::timestamptz)
                on conflict (group_id, agency) do update set until = excluded.until, ended = false""",
                share.group().uri(),
                share.guest().value(),
                share.until().map(Instant::toString).orElse(""));
    }

    @Override
    public List<Share> shares() {
        return database.query(
                "select * from share where not ended order by group_id, agency", PostgresAgencyStore::share);
    }

    @Override
    public void end(Share share) {
        database.update(
                "update share set ended = true where group_id = ? and agency = ?",
                share.group().uri(),
                share.guest().value());
    }

    @Override
    public Set<AgencyName> formerGuests(GroupId group) {
        return Set.copyOf(database.query(
                "select agency from share where group_id = ? and ended",
                row -> new AgencyName(row.getString(1)),
                group.uri()));
    }

    private static Share share(ResultSet row) throws SQLException {
        return new Share(
                new GroupId(row.getString("group_id")),
                new AgencyName(row.getString("agency")),
                Database.optionalInstant(row, "until"));
    }
}
