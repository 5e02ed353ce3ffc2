package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Account;
import mcx.gms.operator.Operator;
import mcx.gms.operator.OperatorStore;
import mcx.gms.operator.Role;

/** Operators. */
@Singleton
final class PostgresOperatorStore implements OperatorStore {
    private final Database database;

    @Inject
    PostgresOperatorStore(Database database) {
        this.database = database;
    }

    @Override
    public Optional<Entry> find(String name) {
        return database.first(
                "select * from operator where name = ?",
                row -> new Entry(account(row), row.getString("password_digest")),
                name);
    }

    @Override
    public List<Account> of(Optional<AgencyName> agency) {
        return agency.isPresent()
                ? database.query(
                        "select * from operator where agency = ?",
                        PostgresOperatorStore::account,
                        agency.get().value())
                : database.query("select * from operator where agency is null", PostgresOperatorStore::account);
    }

    @Override
    public List<Account> all() {
        return database.query("select * from operator order by name", PostgresOperatorStore::account);
    }

    @Override
    public void save(Entry entry) {
        Operator operator = entry.account().operator();
        database.update(
                """
                insert into operator values (?, ?, nullif(?, ''), ?, ?)
                on conflict (name) do update set role = excluded.role, agency = excluded.agency,
                    password_digest = excluded.password_digest, stamp = excluded.stamp""",
                operator.name(),
                operator.role().name(),
                operator.agency().map(AgencyName::value).orElse(""),
                entry.passwordDigest(),
                entry.account().stamp());
    }

    @Override
    public void remove(String name) {
        database.update("delete from operator where name = ?", name);
    }

    private static Account account(ResultSet row) throws SQLException {
        Operator operator = new Operator(
                row.getString("name"),
                Role.valueOf(row.getString("role")),
                Optional.ofNullable(row.getString("agency")).map(AgencyName::new));
        return new Account(operator, Account.Source.DATABASE, row.getString("stamp"));
    }
}
