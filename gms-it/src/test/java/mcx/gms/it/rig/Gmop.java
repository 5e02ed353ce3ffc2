package mcx.gms.it.rig;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;

/** Writes GMOP requests, and the addresses that they go to. */
public final class Gmop {
    public static final String TYPE = "application/vnd.3gpp.GMOP+xml";
    public static final String WITHOUT_LIST =
            "<document xmlns='urn:3gpp:ns:mcpttGMOP:1.0'><request><get-excluding-memberlist/></request></document>";
    public static final String REKEY =
            "<document xmlns='urn:3gpp:ns:mcpttGMOP:1.0'><request><rekey xmlns='urn:x-mcx:gms:1'/></request></document>";

    private Gmop() {}

    /** Makes a group document that of a temporary group. */
    public static GroupXml combining(GroupXml group, String... constituents) {
        return group.with("<gi:on-network-temporary>" + list(constituents) + "</gi:on-network-temporary>");
    }

    public static Message form(Xcap client, String owner, GroupXml temporary) {
        return client.post(
                temporary.in(owner),
                TYPE,
                request("group-regroup-creation", temporary.toString().replaceFirst("<\\?xml.*>", "")));
    }

    /** The server's own request, with which a GMS says that its constituent has left. */
    public static String takeOut(String constituent) {
        return REKEY.replace("<rekey", "<take-out constituent='" + constituent + "'");
    }

    public static String mark(String temporary, String requestor, String... constituents) {
        return "<gi:on-network-regrouped temporary-MCPTT-group-ID=\"%s\" temporary-MCPTT-group-requestor=\"%s\">%s</gi:on-network-regrouped>"
                .formatted(temporary, requestor, list(constituents));
    }

    public static String markAddress(GroupXml constituent, String temporary) {
        return constituent.byGroupId() + "/~~/group/list-service/m:on-network-regrouped%5B@temporary-MCPTT-group-ID=%22"
                + temporary + "%22%5D?xmlns(m=urn:3gpp:ns:mcpttGroupInfo:1.0)";
    }

    public static String request(String operation, String content) {
        return "<o:document xmlns:o='urn:3gpp:ns:mcpttGMOP:1.0' xmlns:gi='urn:3gpp:ns:mcpttGroupInfo:1.0'><o:request><o:%1$s>%2$s</o:%1$s></o:request></o:document>"
                .formatted(operation, content);
    }

    /** The temporary groups that a group document is marked with. */
    public static List<String> marksIn(Message document) {
        return document.expect(200).xml().values("on-network-regrouped", "temporary-MCPTT-group-ID");
    }

    private static String list(String... constituents) {
        return Stream.of(constituents)
                .map(id -> "<gi:constituent-MCPTT-group-ID>" + id + "</gi:constituent-MCPTT-group-ID>")
                .collect(joining("", "<gi:constituent-MCPTT-group-IDs>", "</gi:constituent-MCPTT-group-IDs>"));
    }
}
