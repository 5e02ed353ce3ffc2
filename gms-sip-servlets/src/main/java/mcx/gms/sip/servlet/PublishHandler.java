package mcx.gms.sip.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.affiliation.Affiliation;
import mcx.gms.affiliation.ControllingFunction;
import mcx.gms.affiliation.ParticipatingFunction;
import mcx.gms.affiliation.Pidf;
import mcx.gms.affiliation.PresenceEvents;
import mcx.gms.affiliation.ServiceAuthorisation;
import mcx.gms.config.PsiSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.regroup.PartnerMembers;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.sip.container.SipContainer;
import mcx.gms.sip.container.Warnings;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.xml.XmlDocument;

/** PUBLISH (RFC 3903): of service settings, and of affiliations. */
@Singleton
final class PublishHandler {
    private static final String SETTINGS_EVENT = "poc-settings";
    private static final String SETTINGS_TYPE = "application/poc-settings+xml";

    private final ServiceAuthorisation authorisation;
    private final ParticipatingFunction participating;
    private final ControllingFunction controlling;
    private final PartnerMembers partnerMembers;
    private final Senders senders;
    private final PsiSettings psi;
    private final UserAdmission admission;

    @Inject
    PublishHandler(
            ServiceAuthorisation authorisation,
            ParticipatingFunction participating,
            ControllingFunction controlling,
            PartnerMembers partnerMembers,
            Senders senders,
            Settings settings,
            UserAdmission admission) {
        this.admission = admission;
        this.partnerMembers = partnerMembers;
        this.authorisation = authorisation;
        this.participating = participating;
        this.controlling = controlling;
        this.senders = senders;
        this.psi = settings.psi();
    }

    void handle(SipRequest request) throws IOException {
        switch (request.event()) {
            case SETTINGS_EVENT -> settings(request).send();
            case PresenceEvents.NAME -> affiliations(request).send();
            default -> throw SipRefusal.badEvent(request.event(), SETTINGS_EVENT + ", " + PresenceEvents.NAME);
        }
    }

    private SipServletResponse settings(SipRequest request) throws IOException {
        request.requireAddressedTo(psi.participating());
        ServedRequests.requirePlainRequest(request);
        if (request.assertedIdentities().isEmpty()
                && request.isFromTrustedPeer()
                && SipRequest.assertionFault(request.head()).isPresent()) {
            throw Refusal.forbidden("101 service authorisation failed: no asserted identity is usable");
        }
        long seconds = request.expires().orElse(Affiliation.SECONDS);
        if (seconds == 0 || request.info().flatMap(McpttInfo::accessToken).isEmpty()) {
            ServedRequests.requireNoOtherBody(request, SETTINGS_TYPE);
        }
        ServiceAuthorisation.Accepted accepted = authorisation.publish(new ServiceAuthorisation.Publish(
                request.assertedIdentities(),
                request.info(),
                request.xml(SETTINGS_TYPE).map(PublishHandler::settingsText),
                request.header("SIP-If-Match"),
                seconds,
                Contacts.device(request),
                SipContainer.routeBack(request.message()),
                request.parts().keyId()));
        SipServletResponse response = ok(request, accepted.entityTag(), seconds);
        if (accepted.otherClients()) {
            response.setContent(McpttInfo.multipleDevices().getBytes(UTF_8), McpttInfo.MEDIA_TYPE);
        }
        return response;
    }

    private SipServletResponse affiliations(SipRequest request) {
        ServedRequests.requirePlainRequest(request);
        ServedRequests.requireNoOtherBody(request, Pidf.MEDIA_TYPE);
        if (request.parts().count(Pidf.MEDIA_TYPE) > 1) {
            throw Refusal.malformed("The request has more than one body of the type " + Pidf.MEDIA_TYPE);
        }
        Optional<Pidf> pidf = request.xml(Pidf.MEDIA_TYPE).map(Pidf::published);
        Optional<McpttId> function = senders.functionAtControlling(request);
        Optional<String> ifMatch = request.header("SIP-If-Match");
        Optional<String> entityTag;
        Supplier<String> spareTag = Tokens::next;
        if (function.isPresent()) {
            Optional<GroupId> group = subject(request).map(GroupId::new);
            Optional<McpttId> user = request.info().flatMap(McpttInfo::callingUser);
            boolean removal = request.requireEndlessOrNone();
            user.filter(any -> !removal).ifPresent(admission::requireAsserted);
            user.ifPresent(id -> partnerMembers.introduce(id, group.stream().toList()));
            entityTag = controlling.publish(
                    new ControllingFunction.Publish(function.get(), group, user, pidf, ifMatch, removal));
        } else {
            Senders.Sender sender = senders.user(request);
            Optional<McpttId> served = subject(request).map(McpttId::new);
            served.ifPresent(user -> participating.authorize(sender.user(), user));
            served.ifPresent(admission::requireUnsuspended);
            spareTag = () -> participating.emptyPublication(sender.user());
            boolean removal = request.requireEndlessOrNone();

            served.ifPresent(user -> partnerMembers.introduce(
                    user,
                    pidf.stream()
                            .flatMap(body -> body.tuples().stream().limit(1))
                            .flatMap(tuple -> tuple.values("group").stream())
                            .flatMap(group -> GroupId.tryParse(group).stream())
                            .toList()));
            entityTag = participating.publish(
                    new ParticipatingFunction.Publish(sender.user(), served, sender.client(), pidf, ifMatch, removal));
        }
        SipServletResponse response = ok(
                request,
                entityTag.or(() -> ifMatch).orElseGet(spareTag),
                request.expires().orElseThrow());
        if (entityTag.isEmpty()) {
            response.setHeader(
                    "Warning",
                    Warnings.of(
                            request.ownHost(),
                            "Nothing has changed: the PIDF is not about whom the mcptt-info body names"));
        }
        return response;
    }

    /** A refresh or a removal may leave it to its entity tag. */
    private static Optional<String> subject(SipRequest request) {
        return request.parts().isEmpty() && request.header("SIP-If-Match").isPresent()
                ? Optional.empty()
                : Optional.of(request.subject());
    }

    private static String settingsText(XmlDocument settings) {
        if (!settings.root().name().getLocalPart().equals("poc-settings")) {
            throw Refusal.malformed("The root of the settings must be poc-settings");
        }
        return settings.text();
    }

    private static SipServletResponse ok(SipRequest request, String entityTag, long seconds) {
        SipServletResponse response = request.message().createResponse(200);
        response.setHeader("SIP-ETag", entityTag);
        response.setHeader("Expires", String.valueOf(seconds));
        return response;
    }
}
