package mcx.gms.deploy.check;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import mcx.gms.affiliation.Affiliation;
import mcx.gms.affiliation.Pidf;
import mcx.gms.affiliation.PresenceEvents;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.mikey.Key;
import mcx.gms.peer.BodyPart;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcapdiff.ResourceList;
import mcx.gms.xcapdiff.XcapDiffEvents;
import mcx.gms.xml.XmlDocument;

/** One user's MCPTT client, on the probe's connection. It protects its XML if the server requires that. */
final class ProbeClient {
    final McpttId user;
    final String id = "urn:uuid:" + UUID.randomUUID();
    final XcapProbe xcap;

    private final SipProbe sip;
    private final SipProbe.Call registration;
    private final Settings settings;
    private final McpttId participating;
    private final String token;
    private final XcapProbe kms;
    private final Map<McpttId, Protection> protections = new HashMap<>();
    private Optional<KeyHolder> keys = Optional.empty();

    ProbeClient(CheckedServer server, McpttId user, String token) {
        this.sip = server.sip();
        this.registration = sip.registration(user);
        this.settings = server.settings();
        this.participating = settings.psi().participating();
        this.user = user;
        this.token = token;
        this.xcap = new XcapProbe(server.root(), token);
        this.kms = new XcapProbe(server.kms(), token);
    }

    /** Without a SIP core, straight at the server. */
    void register() {
        registration.send("REGISTER", List.of("Expires: 120"), List.of());
        sip.leftovers.add(registration, this::deregister);
    }

    /** That logs the client off too. */
    void deregister() {
        sip.leftovers.remove(registration);
        registration.send("REGISTER", List.of("Expires: 0"), List.of());
        sip.leftovers.remove(this);
    }

    void logOn() {
        publishSettings(120);
        sip.leftovers.add(this, this::logOff);
    }

    void logOff() {
        sip.leftovers.remove(this);
        publishSettings(0);
    }

    /** The answer to a log-on in the clear. */
    SipMessage logOnUnprotected() {
        return call().ask("PUBLISH", List.of("Event: poc-settings", "Expires: 120"), credentials(Protection.NONE));
    }

    void affiliate(String group) {
        Protection protection = protection(participating);
        String pidf = """
                <presence xmlns="urn:ietf:params:xml:ns:pidf"%s><tuple%s><status>
                <affiliation xmlns="urn:3gpp:ns:mcpttPresInfo:1.0"%s/>
                </status></tuple></presence>""".formatted(
                        protection.attribute("entity", user.uri()),
                        protection.attribute("id", id),
                        protection.attribute("group", group));
        call().send(
                        "PUBLISH",
                        List.of("Event: presence", "Expires: " + Affiliation.SECONDS),
                        protection.sign(List.of(aboutUser(protection), BodyPart.of(Pidf.MEDIA_TYPE, pidf))));
    }

    ProbeSubscription subscribeToAffiliations() {
        Protection protection = protection(participating);
        return new ProbeSubscription(
                call(), PresenceEvents.NAME, protection, List.of(aboutUser(protection)), sip.leftovers);
    }

    /** To documents, at a subscription proxy. */
    ProbeSubscription subscribe(McpttId proxy, String... resources) {
        Protection protection = protection(proxy);
        String list = Stream.of(resources)
                .map(resource -> "<entry" + protection.attribute("uri", resource) + "/>")
                .collect(joining(
                        "",
                        "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list>",
                        "</list></resource-lists>"));
        List<BodyPart> parts = new ArrayList<>(protection.upload());
        parts.add(new InfoBody(protection).text("mcptt-access-token", token).part());
        parts.add(BodyPart.of(ResourceList.MEDIA_TYPE, list));
        return new ProbeSubscription(sip.call(user, proxy), XcapDiffEvents.NAME, protection, parts, sip.leftovers);
    }

    /** A NOTIFY that comes before the payload is made has no key. */
    Key groupKey(String group) {
        KeyHolder holder = keys();
        McpttId gms = settings.psi().gms();
        ProbeSubscription subscription = subscribe(
                settings.psi().subscriptionProxy(),
                new DocumentSelector.GroupKeys(new GroupId(group)).uri()
                        + "/~~/group/list-service/k:GKTPs?xmlns(k=urn:3gpp:ns:mcpttGKTP:1.0)");
        Key key = holder.keyIn(subscription.next(), gms)
                .or(() -> holder.keyIn(subscription.next(), gms))
                .orElseThrow(() -> new Failure("The NOTIFY has no key"));
        subscription.unsubscribe();
        return key;
    }

    /** Starts a broadcast on a temporary group. */
    SipProbe.Call invite(String group, String constituent, String sdp) {
        Protection protection = protection(participating);
        BodyPart info = new InfoBody(protection)
                .plain("session-type", "prearranged")
                .uri("mcptt-request-uri", group)
                .uri("mcptt-calling-user-id", user.uri())
                .plain("broadcast-ind", "true")
                .uri("associated-group-id", constituent)
                .text("mcptt-client-id", id)
                .part();
        SipProbe.Call call = call();
        call.start(
                "INVITE",
                List.of(Voice.ACCEPT_CONTACT),
                protection.sign(List.of(BodyPart.of("application/sdp", sdp), info)));
        return call;
    }

    /** Accepts the next INVITE, and returns the caller that it names. */
    Optional<McpttId> answer(String sdp) {
        return protection(participating).open(sip.accept("INVITE", sdp).parts()).stream()
                .filter(part -> part.is(McpttInfo.MEDIA_TYPE))
                .findFirst()
                .flatMap(part -> new McpttInfo(XmlDocument.parse(part.content().toText())).callingUser());
    }

    private void publishSettings(int seconds) {
        call().send(
                        "PUBLISH",
                        List.of("Event: poc-settings", "Expires: " + seconds),
                        credentials(protection(participating)));
    }

    private List<BodyPart> credentials(Protection protection) {
        List<BodyPart> parts = new ArrayList<>(protection.upload());
        parts.add(new InfoBody(protection)
                .text("mcptt-access-token", token)
                .text("mcptt-client-id", id)
                .part());
        return protection.sign(parts);
    }

    private BodyPart aboutUser(Protection protection) {
        return new InfoBody(protection).uri("mcptt-request-uri", user.uri()).part();
    }

    private SipProbe.Call call() {
        return sip.call(user, participating);
    }

    /** Each function gets a key of its own (TS 33.180 5.4). */
    private Protection protection(McpttId function) {
        return settings.keys().protectionRequired()
                ? protections.computeIfAbsent(function, psi -> new CskProtection(user, keys(), psi))
                : Protection.NONE;
    }

    private KeyHolder keys() {
        if (keys.isEmpty()) {
            keys = Optional.of(new KeyHolder(kms));
        }
        return keys.orElseThrow();
    }
}
