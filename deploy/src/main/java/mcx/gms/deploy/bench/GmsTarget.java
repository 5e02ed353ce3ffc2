package mcx.gms.deploy.bench;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import mcx.gms.deploy.check.Voice;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.mikey.Bytes;

/** This server. Each request carries a token, or the identity of a user who has logged on with one. */
final class GmsTarget extends LoadTarget {

    private static final String PROXY = "sip:gms-proxy@example.com";
    static final String FUNCTION = "sip:mcptt@example.com";
    private static final String INFO_TYPE = "application/vnd.3gpp.mcptt-info+xml";
    private static final String MULTIPART = "Content-Type: multipart/mixed;boundary=part\r\n";
    private static final String ENDLESS = "Expires: 4294967295\r\n";

    private final List<String> tokens;

    GmsTarget(Reactor reactor, Testbed testbed) throws IOException {
        super("GMS", reactor, testbed.httpPort(), testbed.sipPort());
        tokens = IntStream.range(0, Fleet.USERS + Fleet.DISPATCHERS)
                .parallel()
                .mapToObj(user -> testbed.token(Fleet.user(user)))
                .toList();
    }

    @Override
    void populate() {
        super.populate();
        Load.each(reactor, "storing the group of everyone", 1, (number, ending) -> put(Fleet.EVERYONE, "New", ending));
    }

    @Override
    String path(int group) {
        return "/org.openmobilealliance.groups/users/" + Fleet.user(group) + "/group.xml";
    }

    @Override
    String mediaType() {
        return "application/vnd.oma.poc.groups+xml";
    }

    @Override
    String credentials(int user) {
        return "Authorization: Bearer " + tokens.get(user) + "\r\n";
    }

    @Override
    Workload readingProfiles() {
        Profiles profiles = new Profiles(this);
        profiles.populate();
        return profiles;
    }

    @Override
    SipAgent.Request watchGroup(int user, int group) {
        return new SipAgent.Request(
                "SUBSCRIBE",
                Fleet.user(user),
                PROXY,
                "Event: xcap-diff\r\nExpires: 3600\r\n" + MULTIPART,
                parts(
                        info(text("mcptt-access-token", tokens.get(user))),
                        "application/resource-lists+xml",
                        "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list><entry uri=\"org.openmobilealliance.groups/global/byGroupID/"
                                + Fleet.group(group) + "\"/></list></resource-lists>"));
    }

    @Override
    void changeEveryone(int turn, Consumer<Outcome> ending) {
        http.send(
                "PUT",
                path(Fleet.EVERYONE) + "/~~/group/list-service/display-name",
                credentials(Fleet.EVERYONE) + "Content-Type: application/xcap-el+xml\r\n",
                "<display-name>Turn " + turn + "</display-name>",
                response -> ending.accept(response.ending()));
    }

    @Override
    boolean reportsChange(Message notify, int turn) {
        return notify.text().contains("previous-etag");
    }

    @Override
    void logOn(int users) {
        Load.each(
                reactor,
                "logging on",
                users,
                (user, ending) -> sip.send(
                        fromRadio(
                                "PUBLISH",
                                user,
                                "Event: poc-settings\r\n" + MULTIPART,
                                parts(
                                        credentialsInfo(user),
                                        "application/poc-settings+xml",
                                        "<poc-settings xmlns=\"urn:oma:params:xml:ns:poc:poc-settings\"/>")),
                        response -> ending.accept(response.ending())));
    }

    /** Logs on with a client-server key. */
    SipAgent.Request logOn(int user, Bytes upload) {
        return fromRadio(
                "PUBLISH",
                user,
                "Event: poc-settings\r\n" + MULTIPART,
                parts(credentialsInfo(user), "application/mikey", upload.toBase64()));
    }

    SipAgent.Request broadcast(int user, int group, String sdp) {
        String info = McpttInfo.broadcast(
                Fleet.group(group),
                new McpttId(Fleet.user(user)),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
        return new SipAgent.Request(
                "INVITE",
                Fleet.user(user),
                FUNCTION,
                "P-Asserted-Identity: <" + Fleet.user(user) + ">\r\n" + Voice.ACCEPT_CONTACT + "\r\n" + MULTIPART,
                parts(info, "application/sdp", sdp));
    }

    private String credentialsInfo(int user) {
        return info(text("mcptt-access-token", tokens.get(user)) + text("mcptt-client-id", Fleet.client(user)));
    }

    @Override
    SipAgent.Request watchStatus(int user) {
        return fromRadio("SUBSCRIBE", user, "Event: presence\r\nContent-Type: " + INFO_TYPE + "\r\n", about(user));
    }

    @Override
    SipAgent.Request publish(int user, int group, String condition) {
        return fromRadio(
                "PUBLISH",
                user,
                "Event: presence\r\n" + condition + MULTIPART,
                parts(about(user), "application/pidf+xml", Fleet.presence(user, group)));
    }

    /** The NOTIFY before it has the group as affiliating, and the user's last one as deaffiliating. */
    @Override
    boolean confirms(Message notify, int group) {
        return notify.text().contains(Fleet.group(group)) && notify.text().contains("\"affiliated\"");
    }

    private static SipAgent.Request fromRadio(String method, int user, String headers, String body) {
        return new SipAgent.Request(
                method,
                Fleet.user(user),
                FUNCTION,
                ENDLESS + "P-Asserted-Identity: <" + Fleet.user(user) + ">\r\n" + headers,
                body);
    }

    private static String about(int user) {
        return info(
                "<mcptt-request-uri type=\"Normal\"><mcpttURI>" + Fleet.user(user) + "</mcpttURI></mcptt-request-uri>");
    }

    private static String text(String name, String value) {
        return "<" + name + " type=\"Normal\"><mcpttString>" + value + "</mcpttString></" + name + ">";
    }

    private static String info(String parameters) {
        return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + parameters
                + "</mcptt-Params></mcpttinfo>";
    }

    private static String parts(String info, String otherType, String other) {
        return "--part\r\nContent-Type: " + INFO_TYPE + "\r\n\r\n" + info + "\r\n--part\r\nContent-Type: " + otherType
                + "\r\n\r\n" + other + "\r\n--part--\r\n";
    }
}
