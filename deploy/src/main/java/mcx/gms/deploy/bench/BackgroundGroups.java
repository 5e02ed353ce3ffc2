package mcx.gms.deploy.bench;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Groups of ten members who each subscribe. They are written in SQL, as the server would write them, since that is quicker. */
final class BackgroundGroups {

    private static final int MEMBERS = 10;
    private static final String GROUP = "sip:ballast{n}@example.com";
    private static final String AUID = "org.openmobilealliance.groups";

    private final Testbed testbed;
    private int groups;

    BackgroundGroups(Testbed testbed) {
        this.testbed = testbed;
    }

    /** Returns what the database then holds. */
    String growTo(int size) throws SQLException {
        String template = Fleet.document(
                GROUP,
                "Ballast",
                Fleet.entries(IntStream.range(0, MEMBERS).mapToObj(i -> "sip:crew{n}-" + i + "@example.com")));
        try (java.sql.Connection database = testbed.connect("postgres");
                PreparedStatement insert = database.prepareStatement("""
                with given as (select ?::text as auid, ?::text as id, ?::text as template),
                documents as (
                    insert into document (auid, xui, name, group_id, version, etag)
                    select auid, 'sip:unit' || n % ? || '@example.com', n::text, replace(id, '{n}', n::text), 1, md5(n::text)
                    from given, generate_series(?, ?) n returning *),
                versions as (
                    insert into document_version
                    select etag, d.id, 1, xui, now(), convert_to(replace(template, '{n}', name), 'UTF8') from documents d, given),
                crews as (
                    select id, etag, auid || '/global/byGroupID/' || group_id as uri, 'sip:crew' || name || '-' || i || '@example.com' as member
                    from documents, generate_series(0, ?) i),
                members as (insert into group_member select id, member from crews),
                subscriptions as (
                    insert into subscription (local_tag, call_id, remote_tag, local_party, remote_party, remote_target, route_set, flow,
                        local_sequence, remote_sequence, event, event_id, subscriber, interest, notified, expires_at, full_state, failures)
                    select md5(member), md5(uri || member), 'radio', '<sip:gms-proxy@example.com>;tag=' || md5(member), '<' || member || '>;tag=radio',
                        'sip:radio@127.0.0.1:9', '', 'UDP 127.0.0.1 9 127.0.0.1:9', 1, 1, 'xcap-diff', '', member, E'NO_PATCHING\\n' || uri,
                        uri || E'\\t\\t' || id || ' 1 ' || etag || E' \\n', now() + interval '1 day' * (1 + random()), false, 0
                    from crews returning id, interest)
                insert into subscription_topic select id, split_part(interest, E'\\n', 2) from subscriptions""");
                Statement statement = database.createStatement()) {
            List<Object> arguments = List.of(AUID, GROUP, template, Fleet.USERS, groups, size - 1, MEMBERS - 1);
            for (int i = 0; i < arguments.size(); i++) {
                insert.setObject(i + 1, arguments.get(i));
            }
            insert.execute();
            groups = size;
            // A database that grew slowly would have had both.
            statement.execute("vacuum analyze");
            statement.execute("checkpoint");
            ResultSet held = statement.executeQuery("""
                    select format('%s groups and %s subscriptions, in %s', (select count(*) from document),
                        (select count(*) from subscription), pg_size_pretty(pg_database_size(current_database())))""");
            held.next();
            return held.getString(1);
        }
    }

    /** Reads that are spread over all of these groups, which at full size are more than the server keeps parsed. */
    Workload reading(LoadTarget gms) {
        return new Workload.Stream(gms) {
            private int turn;

            @Override
            public void start(int number, Consumer<Outcome> ending) {
                int group = Fleet.scatter(++turn, groups);
                int owner = group % Fleet.USERS;
                gms.http.send(
                        "GET",
                        "/" + AUID + "/users/" + Fleet.user(owner) + "/" + group,
                        gms.credentials(owner),
                        "",
                        response -> ending.accept(response.ending()));
            }
        };
    }
}
