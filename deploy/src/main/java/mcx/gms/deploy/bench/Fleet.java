package mcx.gms.deploy.bench;

import static java.util.stream.Collectors.joining;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The users and groups that both servers are given. User {@code n} owns group {@code n}. */
final class Fleet {

    static final int USERS = 5000;
    static final int GROUPS = 2000;
    static final int MEMBERS = 100;

    /** Further users, who are in none of these groups. */
    static final int DISPATCHERS = 100;

    /** The one further group, which has all users. */
    static final int EVERYONE = GROUPS;

    private static final int CREWS = USERS / MEMBERS;
    private static final String[] LISTS = IntStream.range(0, CREWS)
            .mapToObj(crew -> entries(IntStream.range(0, MEMBERS).mapToObj(i -> user(member(crew, i)))))
            .toArray(String[]::new);

    private Fleet() {}

    static String user(int number) {
        return "sip:unit" + number + "@example.com";
    }

    /** The user's number. */
    static int dispatcher(int number) {
        return USERS + number % DISPATCHERS;
    }

    static String group(int number) {
        return "sip:tg" + number + "@example.com";
    }

    static int member(int group, int position) {
        return group % CREWS * MEMBERS + position % MEMBERS;
    }

    /** One of the user's 40 groups. Neighbouring turns give different ones. */
    static int groupOf(int user, int turn) {
        return user / MEMBERS + CREWS * ((user + turn) % (GROUPS / CREWS));
    }

    /** Scatters consecutive numbers over a range. */
    static int scatter(int number, int range) {
        return (int) (number * 7919L % range);
    }

    static String document(int group, String name) {
        return document(
                group(group),
                name,
                group == EVERYONE ? entries(IntStream.range(0, USERS).mapToObj(Fleet::user)) : LISTS[group % CREWS]);
    }

    static String document(String id, String name, String entries) {
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <group xmlns="urn:oma:xml:poc:list-service" xmlns:rl="urn:ietf:params:xml:ns:resource-lists"
                    xmlns:cp="urn:ietf:params:xml:ns:common-policy" xmlns:oxe="urn:oma:xml:xdm:extensions"
                    xmlns:gi="urn:3gpp:ns:mcpttGroupInfo:1.0">
                <list-service uri=\"""" + id + "\">\n<display-name>" + name + "</display-name>\n<list>\n" + entries + """
                </list>
                <cp:ruleset><cp:rule id="members"><cp:conditions><is-list-member/></cp:conditions>
                <cp:actions><allow-initiate-conference>true</allow-initiate-conference></cp:actions></cp:rule></cp:ruleset>
                <oxe:supported-services><oxe:service enabler="urn:urn-7:3gpp-service.ims.icsi.mcptt">
                <oxe:group-media><gi:mcptt-speech/></oxe:group-media></oxe:service></oxe:supported-services>
                <gi:on-network-group-priority>5</gi:on-network-group-priority>
                </list-service>
                </group>
                """;
    }

    static String entries(Stream<String> members) {
        return members.map(member -> "<entry uri=\"" + member + "\"><rl:display-name>Unit</rl:display-name></entry>\n")
                .collect(joining());
    }

    /** The PIDF with which a user's client asks for one group. */
    static String presence(int user, int group) {
        return "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:m=\"urn:3gpp:ns:mcpttPresInfo:1.0\" entity=\""
                + user(user) + "\"><tuple id=\"" + client(user) + "\"><status><m:affiliation group=\"" + group(group)
                + "\"/></status></tuple></presence>";
    }

    static String client(int user) {
        return "urn:uuid:00000000-0000-4000-8000-" + (100_000_000_000L + user);
    }
}
