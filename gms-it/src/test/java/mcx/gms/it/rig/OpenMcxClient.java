package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import javax.net.SocketFactory;
import org.w3c.dom.Element;

/**
 * Replays the requests of the openMCX Linux client, as they arrive through a SIP core. Each method is one of its steps, which its versions
 * and settings put in different orders. Its key arithmetic is the standard's, not that client's.
 */
public final class OpenMcxClient {

    private static final String SERVICE = "org.3gpp.mcptt.service-config/global/service-config.xml";

    private final String origin;
    private final SocketFactory tls;
    private final KeyRing keys;
    private Radio radio;
    private OpenMcxLogin login;
    private String token = "";
    private String publication = "";

    /** The key that protects its XML, once it has one. */
    private Optional<Csk> protection = Optional.empty();

    public OpenMcxClient(Installation server, SipAgent agent, String user, KeyRing keys) {
        this.origin = "https://127.0.0.1:" + server.httpsPort();
        this.tls = Certificates.context(server, Optional.empty()).getSocketFactory();
        this.keys = keys;
        this.radio = new Radio(agent, user, "");
    }

    /** It does so without a token. */
    public void register(SipAgent core) {
        new CoreRegister(core, radio)
                .at(contact())
                .tags(CoreRegister.MCPTT_TAGS)
                .register(3600);
    }

    public void logIn(String password) {
        login = new OpenMcxLogin(origin + "/idms", tls, radio.user());
        token = login.signIn(password);
    }

    /** The KMS must take the login's token. */
    public void fetchKeySets() {
        Xcap kms = Xcap.at(origin + "/" + KeyRing.KMS_PATH, tls).bearer(token);
        assertThat(kms.send("POST", "init", new byte[0]).expect(200).xml().at("KmsCertificate/PubEncKey"))
                .isNotEmpty();
        assertThat(kms.send("POST", "keyprov", new byte[0]).expect(200).xml().at("KmsKeySet/UserUri"))
                .containsOnly(radio.user());
    }

    public String profileAddress() {
        return "org.3gpp.mcptt.user-profile/users/" + encoded(radio.user()) + "/mcptt-user-profile-1.xml";
    }

    public static String groupAddress(String group) {
        return "org.openmobilealliance.groups/global/byGroupID/" + encoded(group);
    }

    /** It takes a document only with an entity tag. */
    public Message fetch(String address) {
        Message response = Xcap.at(origin + "/", tls).bearer(token).get(address).expect(200);
        assertThat(response.etag()).isNotEmpty();
        return response;
    }

    public List<String> groupsInProfile() {
        return fetch(profileAddress()).xml().at("MCPTTGroupInfo/entry/uri-entry");
    }

    /** Whether the service configuration has it protect its XML. A missing value means that it must. */
    public boolean mustProtectXml() {
        return !fetch(SERVICE)
                        .xml()
                        .at("signalling-protection/confidentiality-protection")
                        .equals(List.of("false"))
                || !fetch(SERVICE)
                        .xml()
                        .at("signalling-protection/integrity-protection")
                        .equals(List.of("false"));
    }

    /** From now on it signs and encrypts its bodies, and takes only NOTIFYs that are so too. */
    public void protectXmlWith(Csk key) {
        protection = Optional.of(key);
    }

    /** Service authorisation, with the upload of a client-server key. */
    public void authorise(Csk key) {
        publication = send(uploading(settings(), key, Radio.FUNCTION)).header("SIP-ETag");
    }

    public void renewToken() {
        String old = token;
        token = login.renew();
        assertThat(token).isNotEqualTo(old);
        publication = send(settings().header("SIP-If-Match", publication)).header("SIP-ETag");
    }

    /** One that is protected before the service authorisation brings its key along. */
    public Call subscribeToConfiguration(String psi) {
        Call call = radio.agent().call(radio.publicIdentity(), psi);
        Request request = xcapDiff(call)
                .resources(
                        "org.3gpp.mcptt.ue-config/users/" + encoded(radio.user()) + "/" + encoded(radio.client()),
                        profileAddress(),
                        SERVICE);
        protection.filter(key -> publication.isEmpty()).ifPresent(key -> uploading(request, key, psi));
        send(request);
        return call;
    }

    public Call subscribeToGroup(String psi, String group) {
        Call call = radio.agent().call(radio.publicIdentity(), psi);
        send(xcapDiff(call).resources(groupAddress(group)));
        return call;
    }

    /** Takes a NOTIFY, fetches each document in it, which must have the notified entity tag, and gives their addresses. */
    public List<String> follow(Call subscription) {
        Xml diff = read(subscription.next());
        for (Element document : diff.elements("document")) {
            assertThat(fetch(document.getAttribute("sel")).etag()).isEqualTo(document.getAttribute("new-etag"));
        }
        return diff.values("document", "sel");
    }

    /** Gives the subscription once its first NOTIFY has been taken. */
    public Call subscribeToAffiliations() {
        Call call = radio.call();
        send(radio.subscribe(call, radio.user())
                .info("mcptt-request-uri", radio.user(), "mcptt-client-id", radio.client())
                .part("application/simple-filter+xml", Radio.filter(radio.client())));
        assertThat(read(call.next()).values("presence", "entity")).containsExactly(radio.user());
        return call;
    }

    /** Gives the keys of the first NOTIFY that has any. */
    public List<KeyRing.Key> subscribeToKeys(String psi, GroupXml group) {
        Call call = radio.agent().call(radio.publicIdentity(), psi);
        send(xcapDiff(call)
                .without("P-Asserted-Service")
                .header("Expires", 60)
                .info("mcptt-access-token", token, "mcptt-request-uri", group.id(), "mcptt-client-id", radio.client())
                .resources(KeyRing.address(group)));
        List<KeyRing.Key> found = List.of();
        while (found.isEmpty()) {
            found = keys.in(read(call.next()));
        }
        return found;
    }

    public void affiliate(Call status, String group) {
        send(radio.request(radio.call(), "PUBLISH")
                .header("Event", "presence")
                .header("Expires", Radio.ENDLESS)
                .info("mcptt-access-token", token, "mcptt-request-uri", radio.user(), "mcptt-client-id", radio.client())
                .part(
                        Radio.PIDF_TYPE,
                        Radio.pidf(
                                radio.user(),
                                radio.client(),
                                "group",
                                UUID.randomUUID().toString(),
                                group)));
        for (String expected : List.of("affiliating", "affiliated")) {
            assertThat(read(status.next()).elements("affiliation"))
                    .extracting(item -> item.getAttribute("group") + " " + item.getAttribute("status"))
                    .contains(group + " " + expected);
        }
    }

    /** This rig's upload hides its sender, so From must name the user if the token is encrypted. */
    private Request uploading(Request request, Csk key, String psi) {
        protection.ifPresent(any -> request.header("From", "<" + radio.user() + ">;tag=1"));
        return request.part(Csk.UPLOAD_TYPE, key.upload(keys, psi));
    }

    private Request settings() {
        return radio.withToken(token).settings();
    }

    private Request xcapDiff(Call call) {
        return radio.request(call, "SUBSCRIBE")
                .header("Event", "xcap-diff")
                .header("Expires", 600)
                .info("mcptt-access-token", token, "mcptt-client-id", radio.client());
    }

    /** All its bodies have several parts. */
    private Message send(Request request) {
        protection.ifPresent(request::protectedBy);
        return request.header("Content-Type", "multipart/mixed; boundary=cut-here")
                .send()
                .expect(200);
    }

    private Xml read(Message notify) {
        if (protection.isEmpty()) {
            assertThat(notify.header("Content-Type")).as("%s", notify).endsWith("+xml");
            return notify.xml();
        }
        assertThat(notify.body()).doesNotContain(radio.user(), encoded(radio.user()));
        return protection.get().open(notify).get(0);
    }

    private String contact() {
        return "<sip:radio@" + radio.agent().hostPort() + ";transport=tcp>";
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8);
    }
}
