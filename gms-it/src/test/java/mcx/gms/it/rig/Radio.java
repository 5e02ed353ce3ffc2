package mcx.gms.it.rig;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.w3c.dom.Element;

/** A simulated MCPTT client, behind a SIP core that asserts its public identity. */
public final class Radio {
    public static final String FUNCTION = "sip:mcptt@example.com";
    public static final String PIDF_TYPE = "application/pidf+xml";
    public static final String COMMAND_TYPE = "application/vnd.3gpp.mcptt-affiliation-command+xml";
    public static final long ENDLESS = 4_294_967_295L;

    private final SipAgent agent;
    private final String user;
    private final String token;
    private final String function;
    private final String publicIdentity;
    private final String client;

    public Radio(SipAgent agent, String user, String token) {
        this(agent, user, token, FUNCTION);
    }

    public Radio(SipAgent agent, String user, String token, String function) {
        this(
                agent,
                user,
                token,
                function,
                "sip:+1555" + ThreadLocalRandom.current().nextLong(1_000_000_000L) + "@ims.example.com",
                "urn:uuid:" + UUID.randomUUID());
    }

    private Radio(SipAgent agent, String user, String token, String function, String publicIdentity, String client) {
        this.publicIdentity = publicIdentity;
        this.client = client;
        this.function = function;
        this.agent = agent;
        this.user = user;
        this.token = token;
    }

    /** The same device, once it has another token. */
    public Radio withToken(String other) {
        return new Radio(agent, user, other, function, publicIdentity, client);
    }

    public Radio withClientId(String other) {
        return new Radio(agent, user, token, function, publicIdentity, other);
    }

    public SipAgent agent() {
        return agent;
    }

    public String user() {
        return user;
    }

    public String client() {
        return client;
    }

    public String publicIdentity() {
        return publicIdentity;
    }

    public Call call() {
        return agent.call(publicIdentity, function);
    }

    public Request request(Call call, String method) {
        return call.request(method)
                .header("P-Asserted-Identity", "<" + publicIdentity + ">")
                .header("P-Asserted-Service", "urn:urn-7:3gpp-service.ims.icsi.mcptt");
    }

    public Request settings() {
        return request(call(), "PUBLISH")
                .header("Event", "poc-settings")
                .header("Expires", ENDLESS)
                .info("mcptt-access-token", token, "mcptt-client-id", client)
                .part(
                        "application/poc-settings+xml",
                        "<poc-settings xmlns='urn:oma:params:xml:ns:poc:poc-settings'><entity id='" + UUID.randomUUID()
                                + "'/></poc-settings>");
    }

    public Radio logOn() {
        settings().send().expect(200);
        return this;
    }

    public void logOff() {
        settings().header("Expires", 0).send().expect(200);
    }

    /** The mcptt-info with which it asks for service authorisation. */
    public String credentials() {
        return Request.infoXml("mcptt-access-token", token, "mcptt-client-id", client);
    }

    /** The REGISTER that the SIP core sends from its own agent, with the client's inside. */
    public Request thirdPartyRegister(SipAgent core, long seconds, String body) {
        String inner = "REGISTER sip:ims.example.com SIP/2.0\r\nm: sip:ue@192.0.2.1;+sip.instance=\"<" + client
                + ">\"\r\nExpires: " + seconds
                + (body.isEmpty() ? "" : "\r\nContent-Type: " + Request.INFO_TYPE) + "\r\nContent-Length: "
                + body.length() + "\r\n\r\n" + body;
        return core.call("sip:scscf.example.com", function)
                .request("REGISTER")
                .header("To", "<" + publicIdentity + ">")
                .header("Expires", seconds)
                .part("message/sip", inner);
    }

    /** A PUBLISH of all the groups that the target's client is to be affiliated to. */
    public Request publish(Radio target, String publishId, String... groups) {
        return request(call(), "PUBLISH")
                .header("Event", "presence")
                .header("Expires", groups.length == 0 ? 0 : ENDLESS)
                .part(PIDF_TYPE, pidf(target.user, target.client, "group", publishId, groups))
                .info("mcptt-request-uri", target.user);
    }

    public Request publish(String... groups) {
        return publish(this, UUID.randomUUID().toString(), groups);
    }

    public Request subscribe(Call call, String subject) {
        return request(call, "SUBSCRIBE")
                .header("Event", "presence")
                .header("Accept", PIDF_TYPE)
                .header("Expires", ENDLESS)
                .info("mcptt-request-uri", subject);
    }

    /** A subscription whose first NOTIFY has been taken. */
    public Call watch(String subject) {
        Call call = call();
        subscribe(call, subject).send().expect(200);
        call.next();
        return call;
    }

    public Message fetch(String subject) {
        Call call = call();
        subscribe(call, subject).header("Expires", 0).send().expect(200);
        return call.next();
    }

    public Request recommend(String target, String group) {
        return request(call(), "MESSAGE")
                .info("mcptt-request-uri", target)
                .part(
                        COMMAND_TYPE,
                        "<command-list xmlns='urn:3gpp:ns:affiliationCommand:1.0'><affiliate><group>" + group
                                + "</group></affiliate></command-list>");
    }

    public static String pidf(String entity, String tuple, String attribute, String publishId, String... values) {
        String expiry = attribute.equals("expiring-client") ? " expires=\"2162-01-01T00:00:00Z\"" : "";
        return "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:mcpttPI10=\"urn:3gpp:ns:mcpttPresInfo:1.0\" entity=\""
                + entity
                + "\"><tuple id=\"" + tuple + "\"><status>"
                + Stream.of(values)
                        .map(value -> "<mcpttPI10:affiliation " + attribute.replace("expiring-", "") + "=\"" + value
                                + "\"" + expiry + "/>")
                        .collect(joining())
                + "</status></tuple><mcpttPI10:p-id>" + publishId + "</mcpttPI10:p-id></presence>";
    }

    public static String filter(String tuple) {
        return "<filter-set xmlns='urn:ietf:params:xml:ns:simple-filter'><ns-bindings><ns-binding prefix='pidf' urn='urn:ietf:params:xml:ns:pidf'/></ns-bindings>"
                + "<filter id='1'><what><include>//pidf:presence/pidf:tuple[@id=\"" + tuple
                + "\"]</include></what></filter></filter-set>";
    }

    /** This client's groups in a NOTIFY, each with its status. */
    public Map<String, String> groupsIn(Message notify) {
        return notify.xml().elements("affiliation").stream()
                .filter(item -> ((Element) item.getParentNode().getParentNode())
                        .getAttribute("id")
                        .equals(client))
                .collect(Collectors.toMap(item -> item.getAttribute("group"), item -> item.getAttribute("status")));
    }

    /** Takes one NOTIFY for each status, in which this client must have the group so. The empty string stands for none. */
    public void expect(Call subscription, String group, String... statuses) {
        for (String status : statuses) {
            Message notify = subscription.next();
            assertThat(groupsIn(notify).getOrDefault(group, ""))
                    .as("%s", notify)
                    .isEqualTo(status);
        }
    }
}
