package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.expect;
import static mcx.gms.deploy.check.Steps.require;
import static mcx.gms.deploy.check.Steps.skipped;
import static mcx.gms.deploy.check.Steps.step;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Key;

/** The main flows, as one user goes through them with groups that exist for the check alone. */
public final class Walkthrough {
    private final Settings settings;
    private final SipProbe sip;
    private final List<ProbeClient> clients;
    private final ProbeClient owner;

    /**
     * Prepares the check.
     *
     * @param tokens by their users. The first user does all; the second also fetches the group key and hears a call
     */
    public Walkthrough(Settings settings, String root, SipProbe sip, Map<McpttId, String> tokens) {
        CheckedServer server = new CheckedServer(settings, root, sip);
        this.settings = settings;
        this.sip = sip;
        this.clients = tokens.entrySet().stream()
                .map(holder -> new ProbeClient(server, holder.getKey(), holder.getValue()))
                .toList();
        this.owner = clients.get(0);
    }

    /** Prints each step, and fails at the first that does not work. */
    public void run() {
        new GroupLife(settings, clients).run();
        regroup();
        broadcast();
        if (settings.keys().protectionRequired()) {
            step("be refused without XML protection", this::logOnUnprotected);
        }
    }

    /**
     * Suspends and resumes a member of the first user's group.
     *
     * @param lost exists for the check alone. Without a token for it, only the rekeying can be seen
     */
    public void suspend(McpttId lost, UserActions operator) {
        ScratchGroup shared = new ScratchGroup(settings, owner.xcap, List.of(owner.user, lost));
        Optional<ProbeClient> radio =
                clients.stream().filter(client -> client.user.equals(lost)).findFirst();
        try {
            step("suspend a member, and get a new key as another", () -> {
                shared.create();
                Key before = owner.groupKey(shared.id());
                Optional<ProbeSubscription> subscription =
                        radio.map(own -> own.subscribe(settings.psi().subscriptionProxy(), shared.byGroupId()));
                subscription.ifPresent(own -> own.expect("new-etag"));
                operator.send("POST", lost, "suspend");
                subscription.ifPresent(ProbeSubscription::expectEnd);
                require(!owner.groupKey(shared.id()).equals(before), "The group has the same key");
            });
            radio.ifPresent(own -> {
                step("be refused as the suspended user", () -> expect(own.xcap.send("GET", shared.byGroupId()), 403));
                step("resume that user, and get the new key", () -> {
                    operator.send("POST", lost, "resume");
                    shared.requireOneKey(clients);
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

    private void regroup() {
        List<ScratchGroup> groups = Stream.generate(() -> new ScratchGroup(settings, owner.xcap, List.of(owner.user)))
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

    private void broadcast() {
        if (!settings.calls().enabled()) {
            skipped("a call: gms.calls.enabled is off");
        } else if (clients.size() < 2 || settings.sip().outboundProxy().isPresent()) {
            skipped("a call: it takes two users of the trial issuer, and no outbound proxy");
        } else {
            new Broadcast(settings, sip, owner, clients.get(1)).run();
        }
    }

    private void logOnUnprotected() {
        String outcome = owner.logOnUnprotected().outcome();
        if (!outcome.matches("SIP/2\\.0 403 .*\"139 .*")) {
            owner.logOff();
            throw new Failure("A log-on in the clear got " + outcome + ", and not 403 with the warning 139");
        }
    }
}
