package mcx.gms.regroup;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Logger;
import mcx.gms.config.Settings;
import mcx.gms.errand.Errand;
import mcx.gms.identity.GroupId;
import mcx.gms.keys.Rekeying;
import mcx.gms.peer.HttpPeers;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.XcapUri;

/** Asks a partner for new keys of its temporary group when somebody here must lose them. Another vendor's GMS will refuse. */
@Singleton
final class PartnerRekey implements Errand {
    private static final Logger LOG = Logger.getLogger(PartnerRekey.class.getName());
    static final Set<Integer> TRANSIENT = Set.of(401, 408, 429, 500, 502, 503, 504);

    private final HttpPeers peers;
    private final Settings settings;

    @Inject
    PartnerRekey(HttpPeers peers, Settings settings) {
        this.peers = peers;
        this.settings = settings;
    }

    @Override
    public String kind() {
        return Rekeying.AT_PARTNER;
    }

    @Override
    public CompletableFuture<Ending> start(String subject) {
        GroupId temporary = new GroupId(subject);
        HttpPeers.Request request = new HttpPeers.Request(
                "POST",
                XcapUri.of(temporary),
                settings.psi().gms(),
                Map.of("Content-Type", Gmop.MEDIA_TYPE),
                Gmop.rekey().getBytes(UTF_8));
        return settings.gmsOf(temporary)
                .map(peer -> peers.send(peer, request, settings.regroup().timeout())
                        .<Ending>thenApply(answer -> () -> {
                            if (TRANSIENT.contains(answer.status())) {
                                throw new Refusal(Refusal.Kind.UNAVAILABLE, answer.summary());
                            }
                            if (!answer.isSuccess() && answer.status() != 404) {
                                LOG.warning(() -> "A removed member still has the key of " + temporary
                                        + ": its GMS answers " + answer.summary());
                            }
                            return Optional.empty();
                        }))
                .orElseGet(() -> Errand.again(Optional.empty()));
    }
}
