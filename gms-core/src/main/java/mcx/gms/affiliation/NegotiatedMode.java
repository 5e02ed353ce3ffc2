package mcx.gms.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.peer.BodyPart;
import mcx.gms.peer.SipPeers;
import mcx.gms.protection.XmlProtection;
import mcx.gms.server.Refusal;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserRights;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;

/** Passes a request to change affiliations on to its target, who decides (TS 24.379 9.2.2.2.8). It changes no state. */
@Singleton
public final class NegotiatedMode {
    public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-affiliation-command+xml";

    private static final String NAMESPACE = "urn:3gpp:ns:affiliationCommand:1.0";
    private static final int MAX_UNANSWERED = 1000;

    private final UserRights rights;
    private final BindingStore bindings;
    private final SipPeers peers;
    private final XmlProtection protection;
    private final Settings settings;
    private final Semaphore room = new Semaphore(MAX_UNANSWERED);

    @Inject
    NegotiatedMode(
            UserRights rights, BindingStore bindings, SipPeers peers, XmlProtection protection, Settings settings) {
        this.protection = protection;
        this.rights = rights;
        this.bindings = bindings;
        this.peers = peers;
        this.settings = settings;
    }

    /** Gives the answer of the client at which the target logged on last. */
    public CompletionStage<SipPeers.Answer> forward(McpttId sender, McpttId target, XmlDocument command) {
        rights.require(sender, UserProfile.Right.RECOMMEND_AFFILIATION, target);
        check(command.root());
        Binding binding = bindings.ofUser(target).stream()
                .findFirst()
                .orElseThrow(() -> Refusal.notFound(target + " is not logged on"));
        List<BodyPart> parts = List.of(
                BodyPart.of(McpttInfo.MEDIA_TYPE, McpttInfo.write(target.uri(), sender)),
                BodyPart.of(MEDIA_TYPE, command.text()));
        SipPeers.Request message = new SipPeers.Request(
                "MESSAGE",
                settings.psi().participating(),
                binding.publicIdentity(),
                settings.sip().outboundProxy().or(() -> Optional.of(binding.route())),
                Map.of(
                        "Accept-Contact",
                        "*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit"),
                binding.clientKey()
                        .map(key -> protection
                                .seal(parts, target, key)
                                .orElseThrow(() -> Refusal.notFound(target + " must upload a key again")))
                        .orElse(parts));
        if (!room.tryAcquire()) {
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE, MAX_UNANSWERED + " requests are waiting for their targets already");
        }
        return peers.send(message).whenComplete((answer, failure) -> room.release());
    }

    private static void check(XmlElement root) {
        List<GroupId> groups = Stream.of("affiliate", "de-affiliate")
                .flatMap(name -> root.children(new QName(NAMESPACE, name)).stream())
                .flatMap(list -> list.children(new QName(NAMESPACE, "group")).stream())
                .map(group -> new GroupId(group.text()))
                .toList();
        if (!root.is(new QName(NAMESPACE, "command-list")) || groups.isEmpty()) {
            throw Refusal.malformed("The command must be a command-list in " + NAMESPACE + " that names a group");
        }
    }
}
