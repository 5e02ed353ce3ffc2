package mcx.gms.sip.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.call.Attempt;
import mcx.gms.call.CallRefusal;
import mcx.gms.call.Checks;
import mcx.gms.call.Line;
import mcx.gms.call.Origination;
import mcx.gms.call.PartnerCalls;
import mcx.gms.call.Party;
import mcx.gms.call.PreEstablishedSessions;
import mcx.gms.call.Switchboard;
import mcx.gms.call.media.Sdp;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.Warnings;
import mcx.gms.sip.servlet.OptionalServlet;
import mcx.gms.sip.servlet.Senders;
import mcx.gms.sip.servlet.SipRefusal;
import mcx.gms.sip.servlet.SipRequest;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.user.Binding;

/** INVITE, and the requests inside its dialogs. ACK and CANCEL come as events of the INVITE. */
@Singleton
final class CallServlet extends OptionalServlet {
    private static final List<String> METHODS = List.of("ACK", "BYE", "CANCEL", "INVITE", "UPDATE");
    private static final Pattern MCPTT_ICSI = Pattern.compile("(?i)icsi\\.mcptt\\b");

    private final Origination origination;
    private final PartnerCalls partners;
    private final Switchboard switchboard;
    private final PreEstablishedSessions sessions;
    private final InviteDialogs dialogs;
    private final Senders senders;
    private final Settings settings;
    private final UserAdmission admission;

    @Inject
    CallServlet(
            Origination origination,
            PartnerCalls partners,
            Switchboard switchboard,
            PreEstablishedSessions sessions,
            InviteDialogs dialogs,
            Senders senders,
            Settings settings,
            UserAdmission admission) {
        this.admission = admission;
        this.origination = origination;
        this.partners = partners;
        this.switchboard = switchboard;
        this.sessions = sessions;
        this.dialogs = dialogs;
        this.senders = senders;
        this.settings = settings;
    }

    @Override
    protected List<String> methods() {
        return settings.calls().enabled() ? METHODS : List.of();
    }

    @Override
    protected Set<String> optionTags() {
        return Set.of(SessionInterval.OPTION_TAG);
    }

    @Override
    protected boolean takes(SipRequest request) {
        return switch (request.message().getMethod()) {
            case "INVITE", "BYE", "UPDATE" -> true;
            case "OPTIONS" ->
                controllingFunction(request).isPresent() && request.info().isPresent();
            case "SUBSCRIBE" ->
                request.event().equals("conference")
                        && dialogs.calledSession(request).isPresent();
            default -> false;
        };
    }

    @Override
    protected void doRequest(SipServletRequest message) throws ServletException, IOException {
        try {
            super.doRequest(message);
        } catch (CallRefusal refusal) {
            if (refusal.redirect().isEmpty()) {
                throw new SipRefusal(refusal.status(), refusal.getMessage(), Map.of());
            }
            dialogs.refuse(message, refusal);
        }
    }

    /** The checks come in the order of TS 24.379 10.1.1.3.1.1. */
    @Override
    protected void doInvite(SipServletRequest message) {
        SipRequest request = read(message);
        if (request.isInDialog()) {
            doUpdate(message);
            return;
        }
        request.requireAddressedTo(
                settings.psi().participating(), settings.psi().controlling());
        switchboard.requireRoom();
        Optional<McpttId> host = controllingFunction(request);
        Optional<GroupId> calling = host.flatMap(any -> request.info()).flatMap(McpttInfo::callingGroup);
        Optional<McpttId> participating = senders.function(request);
        if (host.isPresent() && calling.isPresent()) {
            Attempt attempt = attempt(
                    request, new Party.Host(host.get()), senders.admittedCallingUser(request), Optional.empty());
            Line.Incoming line = dialogs.incoming(request);
            boolean focus = request.value("Contact")
                    .filter(contact -> contact.has("isfocus"))
                    .isPresent();
            switchboard.place(CompletableFuture.completedFuture(partners.plan(attempt, calling.get(), focus)), line);
        } else if (participating.isPresent()) {
            McpttId caller = senders.admittedCallingUser(request);
            originate(request, new Party.Visitor(caller, participating.get()), caller, Optional.empty());
        } else {
            fromClient(request, senders.client(request));
        }
    }

    /** An INVITE that names neither a kind of call nor whom to call sets up a session for calls to come. */
    private void fromClient(SipRequest request, Binding binding) {
        Party.Client client = new Party.Client(binding.user(), binding.client());
        if (request.info().filter(CallServlet::asksForCall).isPresent()
                || dialogs.calledSession(request).isPresent()) {
            originate(request, client, binding.user(), Optional.of(binding));
        } else {
            unserved(request).refuse();
            sessions.open(client, offer(request), dialogs.incoming(request));
        }
    }

    private static boolean asksForCall(McpttInfo info) {
        return info.sessionType().or(info::requestUri).isPresent() || info.indicates("broadcast-ind");
    }

    private void originate(SipRequest request, Party from, McpttId caller, Optional<Binding> binding) {
        origination.requireUnbarred(caller);
        Attempt attempt = attempt(request, from, caller, binding);
        Line.Incoming line = dialogs.incoming(request);
        switchboard.place(origination.plan(attempt, hasFeatureTags(request)), line);
    }

    /** Some clients leave out the plus sign that RFC 3840 puts before these tags. */
    private static boolean hasFeatureTags(SipRequest request) {
        Function<String, Stream<String>> tag = name -> request.values("Accept-Contact").stream()
                .flatMap(
                        value -> Stream.concat(value.parameters("+" + name).stream(), value.parameters(name).stream()));
        return tag.apply("g.3gpp.mcptt").findAny().isPresent()
                && tag.apply("g.3gpp.icsi-ref").anyMatch(MCPTT_ICSI.asPredicate());
    }

    private Attempt attempt(SipRequest request, Party from, McpttId caller, Optional<Binding> binding) {
        McpttInfo info = request.info()
                .orElseThrow(() -> Refusal.malformed("An INVITE for a call must have an mcptt-info body"));
        Checks.requireGroupCall(info);
        unserved(request).refuse();
        return new Attempt(from, caller, binding, info, offer(request));
    }

    private UnservedFeatures unserved(SipRequest request) {
        return new UnservedFeatures(request, settings.limits().xmlDepth());
    }

    private Sdp offer(SipRequest request) {
        return dialogs.sdp(request.parts(), Sdp.Turn.FIRST)
                .orElseThrow(() -> new CallRefusal(488, "The INVITE must have an SDP offer"));
    }

    /** A refresh, by UPDATE or by INVITE. */
    @Override
    protected void doUpdate(SipServletRequest message) {
        SipRequest request = read(message);
        InviteDialog line = dialogs.of(request);
        request.info().ifPresent(Checks::requireSameKind);
        UnservedFeatures unserved = unserved(request);
        unserved.refuse();
        unserved.refuseEndOfBroadcast();
        Optional<String> subject = request.info().flatMap(McpttInfo::requestUri);
        Optional<Sdp> offer = dialogs.sdp(request.parts(), Sdp.Turn.LATER);
        InviteDialog.Greeting greeting = dialogs.greeting(request);
        dialogs.thread.execute(() -> line.refreshed(greeting, subject, offer));
    }

    @Override
    protected void doBye(SipServletRequest message) {
        SipRequest request = read(message);
        InviteDialog line = dialogs.of(request);
        dialogs.thread.execute(() -> line.released(request));
    }

    @Override
    protected void doOptions(SipServletRequest message) throws IOException {
        SipRequest request = read(message);
        String warning = partners.vouch(
                controllingFunction(request).orElseThrow(),
                new GroupId(request.subject()),
                senders.admittedCallingUser(request));
        SipServletResponse response = message.createResponse(200);
        response.setHeader("P-Asserted-Identity", "<" + settings.psi().controlling() + ">");
        response.setHeader("Warning", Warnings.of(dialogs.endpoint.host(), warning));
        response.send();
    }

    @Override
    protected void doSubscribe(SipServletRequest message) {
        throw new CallRefusal(480, "105 subscription not allowed in a broadcast group call");
    }

    private Optional<McpttId> controllingFunction(SipRequest request) {
        return request.assertedIdentities().stream()
                .filter(settings::isControllingFunction)
                .findFirst()
                .map(admission::require);
    }
}
