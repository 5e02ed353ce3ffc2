package mcx.gms.kms;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.KeySet;
import mcx.gms.mikey.KmsCertificate;
import mcx.gms.peer.HttpPeers;
import mcx.gms.server.Availability;
import mcx.gms.server.Refusal;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;
import mcx.gms.vault.Vault;
import mcx.gms.xcap.PercentCoding;
import mcx.gms.xml.XmlDocument;

/** Keeps the server's key material fresh (TS 33.180 D.2). While the KMS is down, what it has stays in use. */
@Singleton
public final class KmsClient extends Worker {
    private static final Logger LOG = Logger.getLogger(KmsClient.class.getName());
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final Duration RETRY = Duration.ofSeconds(2);

    private final TrialKms trial;
    private final HttpPeers peers;
    private final Vault vault;
    private final Settings settings;
    private final Clock clock;
    private volatile Optional<KeyMaterial> material = Optional.empty();
    private Instant due = Instant.MIN;
    private boolean failing;

    @Inject
    KmsClient(TrialKms trial, HttpPeers peers, Vault vault, Settings settings, Availability availability, Clock clock) {
        super("gms-kms", new Wakeup(), availability);
        this.trial = trial;
        this.peers = peers;
        this.vault = vault;
        this.settings = settings;
        this.clock = clock;
    }

    /** Empty until the KMS has answered once. */
    public Optional<KeyMaterial> material() {
        return material;
    }

    /** Empty unless it has the GMS's key set for that time. */
    public Optional<KeyMaterial> forSigning(Instant time) {
        return material.filter(held -> held.keysOf(settings.psi().gms(), time).isPresent());
    }

    @Override
    protected void round(Mode mode, boolean extendLeases) {
        Instant now = clock.instant();
        if (mode == Mode.STOPPING || !vault.isOpen() || now.isBefore(due)) {
            return;
        }
        due = now.plus(RETRY);
        try {
            material = fetch(now);
            KeyMaterial fresh = forSigning(now)
                    .orElseThrow(() -> Refusal.notFound(
                            "It gives no certificate, or no key set of gms.psi.gms for this key period"));
            failing = false;
            due = Collections.min(
                    List.of(now.plus(settings.keys().kmsRefresh()), fresh.own().endOfPeriod(now)));
        } catch (Refusal refusal) {
            LOG.log(
                    failing ? Level.FINE : Level.WARNING,
                    () -> "No keys from the KMS; trying again: " + refusal.getMessage());
            failing = true;
        }
    }

    /** What the KMS has revoked is gone from the result. Only the server's own certificate and key set are a must. */
    private Optional<KeyMaterial> fetch(Instant now) {
        McpttId gms = settings.psi().gms();
        return KmsXml.certificates(ask(gms, "init")).stream()
                .findFirst()
                .map(this::checked)
                .map(own -> {
                    // The last period's keys are kept, for a message that was made just before its end.
                    Stream<KeySet> last =
                            held().filter(keys -> keys.kms().equals(own) && keys.period() == own.periodAt(now) - 1);
                    Stream<KeySet> forUploads = settings.psi().forClients().stream()
                            .filter(psi -> !psi.equals(gms))
                            .flatMap(psi -> attempt(
                                            "the key set of " + psi,
                                            () -> keySets(psi, "keyprov/" + PercentCoding.encode(psi.uri()), own))
                                    .map(List::stream)
                                    .orElseGet(() -> held().filter(
                                                    keys -> keys.kms().equals(own)
                                                            && keys.user().equals(psi.uri())
                                                            && keys.period() >= own.periodAt(now))));
                    return new KeyMaterial(
                            own,
                            others(own),
                            Stream.of(keySets(gms, "keyprov", own).stream(), forUploads, last)
                                    .flatMap(sets -> sets)
                                    .toList());
                });
    }

    private List<KmsCertificate> others(KmsCertificate own) {
        return attempt(
                        "the certificate cache",
                        () -> KmsXml.certificates(ask(settings.psi().gms(), "certcache")))
                .orElseGet(() -> material.map(KeyMaterial::others).orElse(List.of()))
                .stream()
                .filter(other -> !other.uri().equals(own.uri()))
                .flatMap(other ->
                        attempt("the certificate of " + Refusal.quote(other.uri()), () -> checked(other)).stream())
                .toList();
    }

    /** A key set from outside is validated once. A KMS may issue other signing keys each time; those that are held stay good. */
    private List<KeySet> keySets(McpttId psi, String request, KmsCertificate own) {
        return KmsXml.keySets(ask(psi, request), own).stream()
                .map(fresh -> held().filter(old -> old.kms().equals(own)
                                && old.uid().equals(fresh.uid())
                                && old.decryptionKey().equals(fresh.decryptionKey()))
                        .findFirst()
                        .orElseGet(() -> isTrial() ? fresh : fresh.checked()))
                .toList();
    }

    private Stream<KeySet> held() {
        return material.stream().flatMap(old -> old.keySets().stream());
    }

    private KmsCertificate checked(KmsCertificate kms) {
        return material.filter(old -> old.own().equals(kms) || old.others().contains(kms))
                        .isPresent()
                ? kms
                : kms.checked();
    }

    private XmlDocument ask(McpttId psi, String request) {
        if (isTrial()) {
            return XmlDocument.parse(trial.respond(psi, request));
        }
        HttpPeers.Answer answer = peers.post(
                        URI.create(settings.keys().kmsUrl().get() + request),
                        settings.keys().kmsTokenFile(),
                        TIMEOUT)
                .join();
        if (!answer.isSuccess()) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, request + " got " + answer.summary());
        }
        return XmlDocument.parse(answer.body(), settings.limits().xmlDepth());
    }

    private boolean isTrial() {
        return settings.keys().kmsUrl().isEmpty();
    }

    private <T> Optional<T> attempt(String what, Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (Refusal refusal) {
            LOG.log(
                    failing ? Level.FINE : Level.WARNING,
                    () -> "Going on without " + what + ": " + refusal.getMessage());
            return Optional.empty();
        }
    }
}
