package mcx.gms.it.rig;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.UUID;

/** Writes a group document in the final vocabulary. */
public record GroupXml(String id, String name, List<String> members, String rules, String extras) {
    public static final String NAMESPACES =
            " xmlns=\"urn:oma:xml:poc:list-service\" xmlns:rl=\"urn:ietf:params:xml:ns:resource-lists\""
                    + " xmlns:cp=\"urn:ietf:params:xml:ns:common-policy\" xmlns:oxe=\"urn:oma:xml:xdm:extensions\""
                    + " xmlns:gi=\"urn:3gpp:ns:mcpttGroupInfo:1.0\"";

    /** The query that binds the prefix {@code g} to the 3GPP namespace. */
    public static final String GI = "?xmlns(g=urn:3gpp:ns:mcpttGroupInfo:1.0)";

    /** A group with an ID that no other test uses. */
    public static GroupXml of(String... members) {
        return new GroupXml("sip:tg-" + UUID.randomUUID() + "@example.com", "Harbour patrol", List.of(members), "", "");
    }

    public GroupXml id(String other) {
        return new GroupXml(other, name, members, rules, extras);
    }

    public GroupXml named(String other) {
        return new GroupXml(id, other, members, rules, extras);
    }

    public GroupXml emptied() {
        return members(new String[0]);
    }

    public GroupXml members(String... others) {
        return new GroupXml(id, name, List.of(others), rules, extras);
    }

    /** Adds a rule that sets an action of the 3GPP namespace to true. */
    public GroupXml granting(String action, String conditions) {
        String rule =
                "<cp:rule id=\"r%d\"><cp:conditions>%s</cp:conditions><cp:actions><gi:%3$s>true</gi:%3$s></cp:actions></cp:rule>"
                        .formatted(rules.length(), conditions, action);
        return new GroupXml(id, name, members, rules + rule, extras);
    }

    public GroupXml with(String element) {
        return new GroupXml(id, name, members, rules, extras + "\n    " + element);
    }

    public String byGroupId() {
        return "org.openmobilealliance.groups/global/byGroupID/" + id;
    }

    public String in(String owner) {
        return "org.openmobilealliance.groups/users/" + owner + "/" + id.replaceAll("^\\w+:|@.*", "") + ".xml";
    }

    /** The address of a member's entry. */
    public String entryOf(String member) {
        return byGroupId() + "/~~/group/list-service/list/entry%5B@uri=%22" + member + "%22%5D";
    }

    public static String entry(String member) {
        return "<entry uri=\"" + member + "\"><rl:display-name>Unit</rl:display-name></entry>";
    }

    @Override
    public String toString() {
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <group%s>
                  <list-service uri="%s">
                    <display-name>%s</display-name>
                    <list>%s
                    </list>
                    <cp:ruleset>%s</cp:ruleset>
                    <oxe:supported-services>
                      <oxe:service enabler="urn:urn-7:3gpp-service.ims.icsi.mcptt">
                        <oxe:group-media><gi:mcptt-speech/></oxe:group-media>
                      </oxe:service>
                    </oxe:supported-services>%s
                  </list-service>
                </group>
                """.formatted(
                NAMESPACES,
                id,
                name,
                members.stream().map(member -> "\n      " + entry(member)).collect(joining()),
                rules,
                extras);
    }
}
