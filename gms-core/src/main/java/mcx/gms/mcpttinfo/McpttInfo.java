package mcx.gms.mcpttinfo;

import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/** The parameters in an mcptt-info body. */
public final class McpttInfo {
    public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-info+xml";

    private static final String NAMESPACE = "urn:3gpp:ns:mcpttInfo:1.0";

    private final XmlElement parameters;

    /** Accepts a body without a namespace too, which the MCOP client can be set to send. */
    public McpttInfo(XmlDocument xml) {
        XmlElement root = xml.root();
        String namespace = root.name().getNamespaceURI();
        if (!root.name().getLocalPart().equals("mcpttinfo") || !(namespace.isEmpty() || namespace.equals(NAMESPACE))) {
            throw Refusal.malformed("The root of the mcptt-info body must be mcpttinfo in " + NAMESPACE);
        }
        parameters = root.child(new QName(namespace, "mcptt-Params")).orElse(root);
    }

    public Optional<String> accessToken() {
        return value("mcptt-access-token");
    }

    /** The user or group that the request is about, as it is written. */
    public Optional<String> requestUri() {
        return value("mcptt-request-uri");
    }

    /** The user for whom a server sends the request. */
    public Optional<McpttId> callingUser() {
        return value("mcptt-calling-user-id").map(McpttId::new);
    }

    /** The group for which a GMS sends the request. Release 13 had another name for it. */
    public Optional<GroupId> callingGroup() {
        return value("mcptt-calling-group-id").or(() -> value("mcptt-group-id")).map(GroupId::new);
    }

    public Optional<ClientId> client() {
        return value("mcptt-client-id").map(ClientId::new);
    }

    /** The procedure that the request asks for, if its method and event do not say so (TS 24.379 F.1.3). */
    public Optional<String> requestType() {
        return Stream.concat(
                        Stream.of(parameters),
                        parameters.children(new QName(parameters.name().getNamespaceURI(), "anyExt")).stream())
                .flatMap(parent -> parent.children().stream())
                .filter(child -> child.name().getLocalPart().matches("request-type|req-type"))
                .map(McpttInfo::unwrapped)
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    public Optional<String> sessionType() {
        return value("session-type");
    }

    /** The constituent through which a user belongs to a temporary group. */
    public Optional<GroupId> associatedGroup() {
        return value("associated-group-id").map(GroupId::new);
    }

    /** Whether an indicator is true. The conformance tests write it with a capital. */
    public boolean indicates(String name) {
        return value(name).filter(text -> text.matches("(?i)true|1")).isPresent();
    }

    /** The body of an invitation to a prearranged broadcast. */
    public static String broadcast(
            String requestUri,
            McpttId callingUser,
            Optional<GroupId> callingGroup,
            Optional<GroupId> associatedGroup,
            Optional<ClientId> client) {
        return document("<session-type>prearranged</session-type>" + uri("mcptt-request-uri", requestUri)
                + uri("mcptt-calling-user-id", callingUser.uri())
                + callingGroup
                        .map(group -> uri("mcptt-calling-group-id", group.uri()))
                        .orElse("")
                + "<broadcast-ind>true</broadcast-ind>"
                + associatedGroup
                        .map(group -> uri("associated-group-id", group.uri()))
                        .orElse("")
                + client.map(id -> "<mcptt-client-id type=\"Normal\"><mcpttString>" + XmlText.escape(id.value())
                                + "</mcpttString></mcptt-client-id>")
                        .orElse(""));
    }

    /** The body of a 302: the group to ask for, and the constituent to name. */
    public static String redirection(GroupId group, GroupId constituent) {
        return document(uri("mcptt-request-uri", group.uri()) + uri("associated-group-id", constituent.uri()));
    }

    /** A body of this class for a peer up to Release 17, whose schema has {@code associated-group-id} as bare text. */
    public static String withBareAssociatedGroup(String body) {
        return body.replaceFirst(
                "<associated-group-id [^>]*+><mcpttURI>([^<]*+)</mcpttURI>", "<associated-group-id>$1");
    }

    /** The body of a request about a user or group, sent for a user. */
    public static String write(String requestUri, McpttId callingUser) {
        return document(uri("mcptt-request-uri", requestUri) + uri("mcptt-calling-user-id", callingUser.uri()));
    }

    /** The body of a request that a GMS sends for a user. */
    public static String calling(McpttId user) {
        return document(uri("mcptt-calling-user-id", user.uri()));
    }

    /** The body of a request that a GMS sends for a group. */
    public static String calling(GroupId group) {
        return document(uri("mcptt-calling-group-id", group.uri()));
    }

    /** The body that tells a client that its user has other clients too. */
    public static String multipleDevices() {
        return document(
                "<anyExt><multiple-devices-ind type=\"Normal\"><mcpttBoolean>true</mcpttBoolean></multiple-devices-ind></anyExt>");
    }

    private static String uri(String name, String value) {
        return "<" + name + " type=\"Normal\"><mcpttURI>" + XmlText.escape(value) + "</mcpttURI></" + name + ">";
    }

    private static String document(String parameters) {
        return XmlText.DECLARATION + "<mcpttinfo xmlns=\"" + NAMESPACE + "\"><mcptt-Params>" + parameters
                + "</mcptt-Params></mcpttinfo>";
    }

    /** A value is wrapped in one more element, or by older clients written bare. */
    private static String unwrapped(XmlElement element) {
        return element.children().isEmpty()
                ? element.text()
                : element.children().get(0).text();
    }

    private Optional<String> value(String name) {
        return parameters
                .child(new QName(parameters.name().getNamespaceURI(), name))
                .map(element -> {
                    if (element.attribute("type").equals(Optional.of("Encrypted"))) {
                        throw Refusal.forbidden("140 unable to decrypt XML content");
                    }
                    return unwrapped(element);
                })
                .filter(text -> !text.isEmpty());
    }
}
