package mcx.gms.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.SignedJWT;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.SocketFactory;
import org.w3c.dom.Element;

/**
 * Replays the requests of the MCOP SDK 0.2 from power-on, as they arrive through a SIP core. It is given the first XCAP root and the
 * participating PSI, and takes every other address from the documents. It fails where that client would.
 */
public final class McopClient {

    private static final String UE_ID = "mcptt_UE_id";
    private static final String INITIAL = "org.3gpp.mcptt.ue-init-config";
    private static final String UE = "org.3gpp.mcptt.ue-config";
    private static final String PROFILE = "org.3gpp.mcptt.user-profile";
    private static final String SERVICE = "org.3gpp.mcptt.service-config/global/service-config.xml";
    private static final long SUBSCRIPTION_SECONDS = 600_000;

    private final String provisionedRoot;
    private final SipAgent agent;
    private final SipAgent core;

    /** What it has stored, by address. That outlives a restart. */
    private final Map<String, Message> stored = new HashMap<>();

    private final Map<String, Xml> groups = new LinkedHashMap<>();
    private Xml initial;
    private Xml profile;
    private String token = "";
    private Radio radio;
    private Call configuration;
    private Call status;

    public McopClient(String provisionedRoot, SipAgent agent, SipAgent core) {
        this.provisionedRoot = provisionedRoot;
        this.agent = agent;
        this.core = core;
    }

    /** Gives the first NOTIFY of its affiliations. */
    public Message powerOn(String name, String password) {
        token = "";
        initial =
                McopNeeds.initialConfiguration(revalidate(provisionedRoot, INITIAL + "/users/" + UE_ID + "/" + UE_ID));
        fetchDefaultProfile();
        logIn(name, password);
        register(SUBSCRIPTION_SECONDS);
        subscribeAndAuthorise();
        fetchConfiguration(configuration.next());
        fetchGroups();
        assertThat(request(initial.one("CMS-XCAP-root-URI"), SERVICE).get("").status())
                .as("with the service configuration it would end its subscription to its groups")
                .isEqualTo(404);

        status = radio.call();
        spelt(radio.subscribe(status, radio.user())).send().expect(200);
        return status.next();
    }

    /** It logs off by its de-registration alone. */
    public void powerOff() {
        register(0);
    }

    /** As when its user picks the group. */
    public void affiliate(String group) {
        assertThat(groups).containsKey(group);
        String publishId = radio.user() + System.currentTimeMillis();
        spelt(radio.publish(radio, publishId, group)).send().expect(200);
        assertThat(status.next().xml().texts("p-id")).containsExactly(publishId);
        radio.expect(status, group, "affiliated");
    }

    public Radio radio() {
        return radio;
    }

    public Xml profile() {
        return profile;
    }

    /** The documents of its groups, by their IDs. */
    public Map<String, Xml> groups() {
        return groups;
    }

    /** Its subscription to the configuration. */
    public Call configuration() {
        return configuration;
    }

    /** Its subscription to its affiliations. */
    public Call status() {
        return status;
    }

    private void fetchDefaultProfile() {
        Element named = initial.elements("Default-user-profile").get(0);
        int index = Integer.parseInt(named.getAttribute("user-profile-index"));
        Xml empty = revalidate(
                provisionedRoot,
                PROFILE + "/users/" + named.getAttribute("User-ID") + "/mcptt-user-profile"
                        + (index > 0 ? "-" + index : "") + ".xml");
        assertThat(empty.elements("mcptt-user-profile"))
                .as("or it never logs in")
                .hasSize(1);
    }

    /** It sends no nonce, repeats the scope, and reads its MCPTT ID from the access token. */
    private void logIn(String name, String password) {
        LoginForm form = new LoginForm(Login.over(http(provisionedRoot)), SocketFactory.getDefault());
        Map<String, String> grant = form.grant(form.code(initial.one("idms-auth-endpoint"), name, password));
        grant.put("scope", Login.ALL_SCOPES);
        Login.Tokens tokens = Login.Tokens.of(form.post(initial.one("idms-token-endpoint"), grant));
        assertThat(tokens.json().path("expires_in").asLong())
                .as("it goes on with its first token")
                .isGreaterThanOrEqualTo(8 * 3600);
        token = tokens.access();
        String user =
                Unchecked.get(() -> SignedJWT.parse(token).getJWTClaimsSet().getStringClaim("mcptt_id"));
        radio = radio == null ? new Radio(agent, user, token).withClientId(user) : radio.withToken(token);
    }

    /** The duration is only in the Contact. */
    private void register(long seconds) {
        radio.thirdPartyRegister(core, seconds, "")
                .part(
                        "message/sip",
                        "REGISTER sip:ims.example.com SIP/2.0\r\nContact: " + contact() + ";expires=" + seconds
                                + "\r\nContent-Length: 0\r\n\r\n")
                .send()
                .expect(200);
    }

    /** The SUBSCRIBE is on its way before the user is logged on. Once it has had a profile, it also names the service configuration. */
    private void subscribeAndAuthorise() {
        configuration = agent.call(radio.publicIdentity(), initial.one("App-Server-Info/cms"));
        Stream<String> trees = Stream.of(UE + "/users/" + UE_ID + "/", PROFILE + "/users/" + radio.user() + "/");
        agent.write(subscribe(configuration, profile == null ? trees : Stream.concat(trees, Stream.of(SERVICE)))
                .toString());
        spelt(radio.settings())
                .info("mcptt-access-token", token, "mcptt-request-uri", radio.user(), "mcptt-client-id", radio.client())
                .send()
                .expect(200);
        configuration.response().expect(200);
    }

    private void fetchConfiguration(Message notify) {
        List<Element> documents = documentsIn(notify);
        assertThat(documents)
                .as("it waits for as many profiles as are named")
                .extracting(document -> document.getAttribute("sel").split("/", 2)[0])
                .containsExactlyInAnyOrder(UE, PROFILE);
        for (Element document : documents) {
            Xml fetched = fetch(initial.one("CMS-XCAP-root-URI"), document);
            if (document.getAttribute("sel").contains(UE)) {
                McopNeeds.ueConfiguration(fetched);
            } else {
                profile = McopNeeds.profile(fetched, radio.user());
            }
        }
    }

    private void fetchGroups() {
        groups.clear();
        List<String> listed = profile.at("OnNetwork/MCPTTGroupInfo/entry/uri-entry");
        if (listed.isEmpty()) {
            return;
        }
        Call call = agent.call(radio.publicIdentity(), initial.one("App-Server-Info/gms"));
        subscribe(call, listed.stream().map(id -> "org.openmobilealliance.groups/global/byGroup/" + id))
                .send()
                .expect(200);
        for (Element document : documentsIn(call.next())) {
            Xml group = McopNeeds.group(fetch(initial.one("GMS-XCAP-root-URI"), document));
            groups.put(group.values("list-service", "uri").get(0), group);
        }
        assertThat(groups.keySet()).containsExactlyInAnyOrderElementsOf(listed);
    }

    private Request subscribe(Call call, Stream<String> resources) {
        return spelt(radio.request(call, "SUBSCRIBE"))
                .header("Event", "xcap-diff")
                .header("Accept", "application/xcap-diff+xml")
                .header("Expires", SUBSCRIPTION_SECONDS)
                .token(token)
                .resources(resources.toArray(String[]::new));
    }

    private Request spelt(Request request) {
        return request.header("Contact", contact())
                .without("P-Asserted-Service")
                .header("P-Preferred-Service", "urn:urn-7:3gpp-service.ims.icsi.mcptt");
    }

    private String contact() {
        return "<sip:radio@" + agent.hostPort() + ";transport=udp>" + CoreRegister.MCPTT_TAGS;
    }

    private static List<Element> documentsIn(Message notify) {
        assertThat(notify.header("Content-Type"))
                .as("it reads no multipart NOTIFY")
                .isEqualTo("application/xcap-diff+xml");
        return notify.xml().elements("document");
    }

    /** The {@code sel} goes after the root as it is. */
    private Xml fetch(String root, Element document) {
        Message response = request(root, document.getAttribute("sel")).get("").expect(200);
        assertThat(response.etag()).isEqualTo(document.getAttribute("new-etag"));
        return response.xml();
    }

    private Xml revalidate(String root, String path) {
        Message copy = stored.get(path);
        if (copy == null) {
            copy = request(root, path).get("").expect(200);
            stored.put(path, copy);
        } else {
            request(root, path)
                    .with("If-None-Match", copy.header("ETag"))
                    .get("")
                    .expect(304);
        }
        return copy.xml();
    }

    /** It names the type that it expects in a misspelt header. */
    private Xcap request(String root, String path) {
        String auid = path.split("/", 2)[0];
        Xcap client = http(root.replaceFirst("/$", "") + "/" + path)
                .with(
                        "Contact-Type",
                        auid.startsWith("org.3gpp")
                                ? auid.replace("org.3gpp.mcptt.", "application/vnd.3gpp.mcptt-") + "+xml"
                                : Xcap.GROUP_TYPE);
        return token.isEmpty() ? client : client.bearer(token);
    }

    private static Xcap http(String url) {
        return Xcap.at(url, SocketFactory.getDefault());
    }
}
