package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import mcx.gms.affiliation.PresenceEvents;
import mcx.gms.affiliation.ServiceAuthorisation;
import mcx.gms.auth.Throttle;
import mcx.gms.config.PsiSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.SipContainer;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.user.Binding;

/** Finds out who sends a request to the participating or the controlling function. */
@Singleton
public final class Senders {

    /**
     * The user behind a request.
     *
     * @param client known if the user is logged on here
     */
    record Sender(McpttId user, Optional<ClientId> client) {}

    private final ServiceAuthorisation authorisation;
    private final PresenceEvents presence;
    private final Throttle throttle;
    private final Settings settings;
    private final UserAdmission admission;

    @Inject
    Senders(
            ServiceAuthorisation authorisation,
            PresenceEvents presence,
            Throttle throttle,
            Settings settings,
            UserAdmission admission) {
        this.admission = admission;
        this.throttle = throttle;
        this.authorisation = authorisation;
        this.presence = presence;
        this.settings = settings;
    }

    /** The outside participating function that sends a request to the controlling function, if it is such a request. */
    Optional<McpttId> functionAtControlling(SipRequest request) {
        PsiSettings psi = settings.psi();
        request.requireAddressedTo(psi.participating(), psi.controlling());
        // With one PSI for both functions, the subject decides.
        return function(request)
                .filter(function -> !request.isAddressedTo(psi.participating())
                        || (request.isAddressedTo(psi.controlling())
                                && request.info()
                                        .flatMap(McpttInfo::requestUri)
                                        .map(McpttId::new)
                                        .map(presence::isGroup)
                                        .orElse(true)));
    }

    /** The calling user of an outside participating function, or the user whose binding has the asserted identity. */
    Sender user(SipRequest request) {
        Optional<McpttId> function = function(request);
        if (function.isPresent()) {
            McpttId user = callingUser(request);
            if (!user.domain().equals(function.get().domain())) {
                throw Refusal.forbidden(function.get() + " may act only for users of its own domain");
            }
            return new Sender(admission.requireAsserted(throttle.admit(user)), Optional.empty());
        }
        Binding client = client(request);
        return new Sender(client.user(), Optional.of(client.client()));
    }

    /** The binding of a sender who must be logged on. */
    public Binding client(SipRequest request) {
        Binding client = binding(request).orElseThrow(ServiceAuthorisation::unknownUser);
        admission.require(throttle.admit(request.parts().owned(client.user())));
        return client;
    }

    Optional<Binding> binding(SipRequest request) {
        Optional<McpttInfo> info = request.info();
        Optional<ClientId> client = info.flatMap(McpttInfo::client);
        Optional<McpttId> subject = info.flatMap(McpttInfo::requestUri).flatMap(McpttId::tryParse);
        String route = SipContainer.routeBack(request.message());
        return authorisation.find(
                request.assertedIdentities(),
                List.of(
                        binding -> client.equals(Optional.of(binding.client())),
                        Contacts.device(request)::holds,
                        binding -> binding.route().equals(route),
                        binding -> subject.equals(Optional.of(binding.user()))));
    }

    /** The user for whom a server sends the request, unless that user gets no service. */
    public McpttId admittedCallingUser(SipRequest request) {
        return admission.requireAsserted(callingUser(request));
    }

    public static McpttId callingUser(SipRequest request) {
        return request.info()
                .flatMap(McpttInfo::callingUser)
                .orElseThrow(() -> Refusal.malformed("The mcptt-info body must have mcptt-calling-user-id"));
    }

    /** The outside participating function that sends a request, if one does. */
    public Optional<McpttId> function(SipRequest request) {
        return request.assertedIdentities().stream()
                .filter(settings.auth().participatingFunctions()::contains)
                .findFirst()
                .map(admission::require);
    }
}
