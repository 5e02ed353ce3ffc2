package mcx.gms.registration;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.audit.Denials;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.peer.SipPeers;
import mcx.gms.peer.UplinkPurpose;
import mcx.gms.peer.Uplinks;
import mcx.gms.user.BindingChanged;
import mcx.gms.user.BindingStore;
import mcx.gms.xml.XmlDocument;

/**
 * Subscribes to the {@code reg} event of each public identity that a client is logged on with, since the core need send no
 * REGISTER when the network ends a registration (TS 24.229 5.7.1.1).
 */
@Singleton
final class RegEvents implements UplinkPurpose {
    private static final String EVENT = "reg";
    /** The default of RFC 3680 4.4. */
    private static final long SECONDS = 3761;

    private final Registrations registrations;
    private final BindingStore bindings;
    private final Uplinks uplinks;
    private final Settings settings;
    private final Denials denials;

    @Inject
    RegEvents(Registrations registrations, BindingStore bindings, Uplinks uplinks, Settings settings, Denials denials) {
        this.registrations = registrations;
        this.bindings = bindings;
        this.uplinks = uplinks;
        this.settings = settings;
        this.denials = denials;
    }

    void bindingChanged(@Observes BindingChanged change) {
        if (settings.registration().regEvent()) {
            uplinks.review(name(), change.publicIdentity().uri());
        }
    }

    @Override
    public String name() {
        return EVENT;
    }

    @Override
    public String event() {
        return EVENT;
    }

    @Override
    public Optional<Duration> pause() {
        return Optional.of(Duration.ofMinutes(10));
    }

    @Override
    public Optional<SipPeers.Request> request(String subject) {
        McpttId identity = new McpttId(subject);
        return bindings.ofPublicIdentities(List.of(identity)).stream()
                .filter(binding -> settings.registration().regEvent()
                        && binding.publicIdentity().equals(identity))
                .findFirst()
                .map(binding -> new SipPeers.Request(
                        "SUBSCRIBE",
                        settings.psi().participating(),
                        identity,
                        registrations
                                .registrarOf(identity)
                                .or(settings.sip()::outboundProxy)
                                .or(() -> Optional.of(binding.route())),
                        Map.of("Accept", RegInfo.MEDIA_TYPE, "Expires", String.valueOf(SECONDS)),
                        List.of()));
    }

    @Override
    public void notified(String subject, XmlDocument body) {
        registrations.take(new McpttId(subject), new RegInfo(body));
    }

    @Override
    public void postponed(String subject, String cause) {
        denials.note(new McpttId(subject), "The server's subscription to the reg event", cause);
    }

    /** A core that will not tell has said nothing about the registration. */
    @Override
    public void refused(String subject) {}
}
