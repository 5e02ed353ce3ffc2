package mcx.gms.deploy.check;

import static java.util.Objects.requireNonNull;
import static mcx.gms.deploy.check.Steps.expect;
import static mcx.gms.deploy.check.Steps.require;
import static mcx.gms.deploy.check.Steps.step;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.affiliation.PresenceEvents;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.TrialKms;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.mikey.Key;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcapdiff.ResourceList;
import mcx.gms.xcapdiff.XcapDiffEvents;
import mcx.gms.xml.XmlText;

/** The main flows, as one user goes through them with a group that exists for the check alone. */
public final class Walkthrough {
    private final Settings settings;
    private final XcapProbe xcap;
    private final SipProbe sip;
    private final McpttId user;
    private final String token;
    private final Map<McpttId, String> tokens;
    private final String root;
    private final String kms;
    private final ScratchGroup group;

    /**
     * Prepares the check.
     *
     * @param tokens by their users. The first user does all; the second also fetches the group key and hears a call
     */
    public Walkthrough(Settings settings, String root, SipProbe sip, Map<McpttId, String> tokens) {
        this.settings = settings;
        this.sip = sip;
        this.tokens = tokens;
        this.user = tokens.keySet().iterator().next();
        this.token = tokens.values().iterator().next();
        this.xcap = new XcapProbe(root, token);
        this.root = root;
        this.kms = settings.keys()
                .kmsUrl()
                .orElse(URI.create(root).resolve(TrialKms.PATH))
                .toString();
        this.group = new ScratchGroup(settings, xcap, List.copyOf(tokens.keySet()));
    }

    /** Prints each step, and fails at the first that does not work. */
    public void run() {
        step("create a group", group::create);
        SipProbe.Call subscription = sip.call(user, settings.psi().subscriptionProxy());
        try {
            step("subscribe to it", () -> subscribe(subscription, token, group.byGroupId()));
            step("get the first NOTIFY", () -> expectNotify("new-etag=\"" + group.etag() + "\""));
            String before = group.etag();
            step("change the group", () -> group.rename("Changed"));
            step(
                    "get a NOTIFY of the change",
                    () -> expectNotify("previous-etag=\"" + before + "\" new-etag=\"" + group.etag() + "\""));
            step(
                    "read it by its group ID",
                    () -> require(
                            group.read().equals(group.xml("Changed", "")), "The document is not the one written"));
            step(
                    "get its key as each member, with keys from the KMS",
                    () -> require(
                            tokens.entrySet().stream()
                                            .map(member -> groupKey(group, member.getKey(), member.getValue()))
                                            .distinct()
                                            .count()
                                    == 1,
                            "The members have different keys"));
            affiliate();
            step("delete it", () -> expect(group.delete(), 200));
            step("get a NOTIFY of the deletion", () -> expectNotify("previous-etag=\"" + group.etag() + "\"/>"));
            step("unsubscribe", () -> unsubscribe(subscription, XcapDiffEvents.NAME));
        } catch (Failure failure) {
            group.delete();
            throw failure;
        }
        regroup();
        broadcast();
    }

    /**
     * Suspends and resumes a member of the first user's group.
     *
     * @param lost exists for the check alone. Without a token for it, only the rekeying can be seen
     */
    public void suspend(McpttId lost, UserActions operator) {
        ScratchGroup shared = new ScratchGroup(settings, xcap, List.of(user, lost));
        Optional<String> lostToken = Optional.ofNullable(tokens.get(lost));
        try {
            step("suspend a member, and get a new key as another", () -> {
                shared.create();
                Key before = groupKey(shared, user, token);
                lostToken.ifPresent(own -> {
                    subscribe(sip.call(lost, settings.psi().subscriptionProxy()), own, shared.byGroupId());
                    expectNotify("new-etag");
                });
                operator.send("POST", lost, "suspend");
                lostToken.ifPresent(own -> expectLastNotify());
                require(!groupKey(shared, user, token).equals(before), "The group has the same key");
            });
            lostToken.ifPresent(own -> {
                XcapProbe radio = new XcapProbe(root, own);
                step("be refused as the suspended user", () -> expect(radio.send("GET", shared.byGroupId()), 403));
                step("resume that user, and get the new key", () -> {
                    operator.send("POST", lost, "resume");
                    require(
                            groupKey(shared, lost, own).equals(groupKey(shared, user, token)),
                            "The members have different keys");
                });
            });
        } finally {
            try {
                operator.send("POST", lost, "resume");
            } finally {
                shared.delete();
            }
        }
    }

    private void broadcast() {
        List<McpttId> users = List.copyOf(tokens.keySet());
        if (!settings.calls().enabled()) {
            System.out.println("skipped a call: gms.calls.enabled is off");
        } else if (users.size() < 2 || settings.sip().outboundProxy().isPresent()) {
            System.out.println("skipped a call: it takes two users of the trial issuer, and no outbound proxy");
        } else {
            new Broadcast(settings, xcap, sip, client(user), client(users.get(1))).run();
        }
    }

    private ProbeClient client(McpttId owner) {
        return new ProbeClient(sip, settings.psi().participating(), owner, requireNonNull(tokens.get(owner)));
    }

    private void regroup() {
        List<ScratchGroup> groups = Stream.generate(() -> new ScratchGroup(settings, xcap, List.of(user)))
                .limit(3)
                .toList();
        ScratchGroup temporary = groups.get(0);
        List<ScratchGroup> constituents = groups.subList(1, 3);
        try {
            step("combine two groups into a temporary group", () -> {
                constituents.forEach(ScratchGroup::create);
                temporary.combine(constituents.get(0), constituents.get(1));
                constituents.forEach(each -> require(each.read().contains(temporary.id()), each.id() + " has no mark"));
            });
            step("tear it down", () -> {
                expect(temporary.delete(), 200);
                constituents.forEach(
                        each -> require(!each.read().contains(temporary.id()), each.id() + " still has its mark"));
            });
        } finally {
            groups.forEach(ScratchGroup::delete);
        }
    }

    private void affiliate() {
        ProbeClient client = client(user);
        SipProbe.Call status = client.call();
        step("log on", client::logOn);
        step("subscribe to the own affiliations", () -> {
            status.send(
                    "SUBSCRIBE",
                    List.of("Event: presence", "Expires: 60"),
                    Map.of(McpttInfo.MEDIA_TYPE, ProbeClient.info("mcptt-request-uri", user.uri())));
            expectNotify(client.id);
        });
        step("affiliate to the group", () -> client.affiliate(group.id()));
        step(
                "get the NOTIFYs affiliating and affiliated",
                () -> Stream.of("affiliating", "affiliated").forEach(state -> expectNotify("status=\"" + state)));
        step("log off, and get the NOTIFY deaffiliating", () -> {
            client.logOff();
            expectNotify("status=\"deaffiliating");
            expectNotify("</presence>");
            unsubscribe(status, PresenceEvents.NAME);
        });
    }

    /** A NOTIFY that comes before the payload is made has no key. */
    private Key groupKey(ScratchGroup of, McpttId member, String ownToken) {
        KeyHolder holder = new KeyHolder(new XcapProbe(kms, ownToken));
        SipProbe.Call subscription = sip.call(member, settings.psi().subscriptionProxy());
        subscribe(
                subscription,
                ownToken,
                new DocumentSelector.GroupKeys(new GroupId(of.id())).uri()
                        + "/~~/group/list-service/k:GKTPs?xmlns(k=urn:3gpp:ns:mcpttGKTP:1.0)");
        Key key = holder.keyIn(sip.nextNotify().body(), settings.psi().gms())
                .or(() -> holder.keyIn(sip.nextNotify().body(), settings.psi().gms()))
                .orElseThrow(() -> new Failure("The NOTIFY has no key"));
        unsubscribe(subscription, XcapDiffEvents.NAME);
        return key;
    }

    private void subscribe(SipProbe.Call subscription, String ownToken, String resource) {
        String list =
                "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'><list><entry%s/></list></resource-lists>"
                        .formatted(XmlText.attribute("uri", resource));
        subscription.send(
                "SUBSCRIBE",
                List.of("Event: xcap-diff", "Expires: 60"),
                Map.of(
                        McpttInfo.MEDIA_TYPE,
                        ProbeClient.info("mcptt-access-token", ownToken),
                        ResourceList.MEDIA_TYPE,
                        list));
    }

    private void unsubscribe(SipProbe.Call subscription, String event) {
        subscription.send("SUBSCRIBE", List.of("Event: " + event, "Expires: 0"), Map.of());
        expectLastNotify();
    }

    private void expectLastNotify() {
        String state = sip.nextNotify().header("Subscription-State");
        require(state.startsWith("terminated"), "The last NOTIFY has the state " + state);
    }

    private void expectNotify(String content) {
        String body = sip.nextNotify().body();
        require(body.contains(content), "The NOTIFY lacks " + content + ":\n" + body);
    }
}
