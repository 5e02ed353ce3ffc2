package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.expect;
import static mcx.gms.deploy.check.Steps.require;
import static mcx.gms.deploy.check.Steps.skipped;
import static mcx.gms.deploy.check.Steps.step;
import static mcx.gms.deploy.check.Steps.stepFor;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import mcx.gms.auth.AccessToken;
import mcx.gms.auth.Scope;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlText;

/** A radio's way from power-on to affiliated, and then to a group that its user is added to. */
public final class PowerOn {
    private final CheckedServer server;
    private final Passwords passwords;
    private final ProbeClient owner;
    private final McpttId user;
    private final String givenToken;
    private final boolean scratchUser;
    private final String device = "urn:uuid:" + UUID.randomUUID();
    private final ScratchGroup first;
    private final ScratchGroup later;

    /**
     * Prepares the steps.
     *
     * @param tokens by their users. The first owns the groups. The second exists for the check alone, and has the radio.
     *     Without a second the first has it, and neither logs in nor registers, since it may be a real user
     */
    public PowerOn(Settings settings, String root, SipProbe sip, Map<McpttId, String> tokens, Passwords passwords) {
        List<Map.Entry<McpttId, String>> users = List.copyOf(tokens.entrySet());
        this.server = new CheckedServer(settings, root, sip);
        this.passwords = passwords;
        this.owner = new ProbeClient(server, users.get(0).getKey(), users.get(0).getValue());
        this.scratchUser = users.size() > 1;
        this.user = users.get(scratchUser ? 1 : 0).getKey();
        this.givenToken = users.get(scratchUser ? 1 : 0).getValue();
        this.first = new ScratchGroup(settings, owner.xcap, List.of(owner.user));
        this.later = new ScratchGroup(settings, owner.xcap, List.of(owner.user));
    }

    /** Prints each step, and fails at the first that does not work. */
    public void run() {
        if (!server.settings().cms().enabled()) {
            skipped("a radio's power-on: gms.cms.enabled is off");
            return;
        }
        // The demo serves the documents unasked, so its identity server need not know their scope.
        if (server.settings().demo()
                && !AccessToken.parse(givenToken).scopes().contains(Scope.CONFIGURATION_MANAGEMENT)) {
            skipped("a radio's power-on: the token lacks the scope " + Scope.CONFIGURATION_MANAGEMENT.standardName());
            return;
        }
        InitialConfiguration initial = stepFor(
                "get the initial configuration, without a token", () -> new InitialConfiguration(server, device));
        step("get the default profile that it names", initial::fetchDefaultProfile);
        ProbeClient radio = new ProbeClient(server, user, logIn(initial).orElse(givenToken));
        try {
            step("create a group for the radio's user", () -> createWithUser(first));
            serve(radio, initial);
        } catch (Failure failure) {
            Stream.of(first, later).filter(ScratchGroup::isCreated).forEach(ScratchGroup::delete);
            throw failure;
        }
    }

    /** Returns the radio's new token, unless there can be no login. */
    private Optional<String> logIn(InitialConfiguration initial) {
        if (!scratchUser) {
            skipped("the login and REGISTER: they take a user of the trial issuer, and no --token-file");
            return Optional.empty();
        }
        if (!initial.namesTrialLogin()) {
            skipped("the login: the initial configuration names another identity server");
            return Optional.empty();
        }
        Optional<String> password = passwords.give(user);
        if (password.isEmpty()) {
            skipped("the login: it takes admin.password, of an operator who may give passwords");
        }
        return password.map(given -> stepFor(
                "log in with PKCE, at the endpoints that it names",
                () -> new TrialLogin(server, initial).accessToken(user, given)));
    }

    private void serve(ProbeClient radio, InitialConfiguration initial) {
        if (scratchUser) {
            step("register the radio", radio::register);
        }
        step("log the radio on", radio::logOn);
        RadioDocuments documents = stepFor(
                "subscribe to its documents at the CMS", () -> new RadioDocuments(radio, initial.cms(), device));
        step("get the UE configuration", documents::fetchUeConfiguration);
        step("get the user profile, and find the group in it", () -> documents.requireInProfile(first.id()));
        if (documents.hasServiceConfiguration() || !mayBeMcop()) {
            step("get the service configuration", () -> documents.fetchServiceConfiguration(server.settings()));
        } else {
            skipped("the service configuration: a user of the MCOP SDK gets none");
        }
        step("subscribe to the profile's group, and read it", () -> watch(radio, initial.gms()));
        AffiliationStatus status = stepFor("affiliate the radio to it", () -> affiliate(radio));
        step("add the user to another group, and get the profile's NOTIFY", () -> {
            createWithUser(later);
            documents.expectNewProfile();
        });
        step("find that group in the profile", () -> documents.requireInProfile(later.id()));
        step("switch the radio off, which ends its affiliation", () -> {
            documents.unsubscribe();
            switchOff(radio, status);
            Stream.of(first, later).forEach(group -> expect(group.delete(), 200));
        });
    }

    /** The owner is a member from the start, and another user becomes one by a write of its own. */
    private void createWithUser(ScratchGroup group) {
        group.create();
        if (scratchUser) {
            group.add(user);
        }
    }

    /** The record of a real user may say so too. */
    private boolean mayBeMcop() {
        return !scratchUser || server.settings().compatibility().namesMcop(user);
    }

    private void watch(ProbeClient radio, McpttId gms) {
        ProbeSubscription changes = radio.subscribe(gms, first.byGroupId());
        changes.expect("new-etag=\"" + first.etag() + "\"");
        String document = expect(radio.xcap.send("GET", first.byGroupId()), 200).body();
        require(document.contains(XmlText.escape(user.uri())), "The group's document lacks " + user);
        changes.unsubscribe();
    }

    private AffiliationStatus affiliate(ProbeClient radio) {
        AffiliationStatus status = new AffiliationStatus(radio);
        radio.affiliate(first.id());
        status.expectAffiliated();
        return status;
    }

    private void switchOff(ProbeClient radio, AffiliationStatus status) {
        if (scratchUser) {
            radio.deregister();
        } else {
            radio.logOff();
        }
        status.expectLoggedOff();
    }
}
