package mcx.gms.kms;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Logger;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.server.Availability;
import mcx.gms.server.Gauge;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;
import mcx.gms.vault.Vault;

/** Keeps the server's key material fresh (TS 33.180 D.2). While the KMS is down or at fault, what it has stays in use. */
@Singleton
public final class KmsClient extends Worker {
    private static final Logger LOG = Logger.getLogger(KmsClient.class.getName());
    private static final Duration RETRY = Duration.ofSeconds(2);
    private static final Duration LOG_AGAIN = Duration.ofHours(1);

    private final KmsRequests requests;
    private final Vault vault;
    private final Settings settings;
    private final Clock clock;
    private final Set<String> logged = new HashSet<>();
    private volatile Optional<Holdings> holdings = Optional.empty();
    private volatile KmsState state = new KmsState(List.of(), List.of());
    private Instant due = Instant.MIN;
    private Instant logAgain = Instant.MIN;

    @Inject
    KmsClient(KmsRequests requests, Vault vault, Settings settings, Availability availability, Clock clock) {
        super("gms-kms", new Wakeup(), availability);
        this.requests = requests;
        this.vault = vault;
        this.settings = settings;
        this.clock = clock;
    }

    /** What is in force now. Empty until the KMS has answered once, and while its certificate is not in force. */
    public Optional<KeyMaterial> material() {
        return holdings.flatMap(held -> held.at(clock.instant()));
    }

    /** Empty unless it has the GMS's key set for that time. */
    public Optional<KeyMaterial> forSigning(Instant time) {
        return holdings.flatMap(held -> held.forSigning(settings.psi().gms(), time));
    }

    /** Whether the KMS's certificate is known to be revoked, or outside its dates. */
    public boolean hasLapsed(Instant time) {
        return holdings.filter(held -> held.at(time).isEmpty()).isPresent();
    }

    public KmsState state() {
        return state;
    }

    @Produces
    @Singleton
    Gauge failing() {
        return Gauge.of(
                "gms_kms_failing",
                "1 while this node cannot renew its certificate or its key set from the KMS",
                () -> state.isFailing() ? 1 : 0);
    }

    @Override
    protected void round(Mode mode, boolean extendLeases) {
        Instant now = clock.instant();
        if (mode == Mode.STOPPING || !vault.isOpen() || now.isBefore(due)) {
            return;
        }
        due = now.plus(RETRY);
        Renewal renewal = new Renewal(requests, settings.psi(), holdings, now);
        holdings = renewal.run();
        report(renewal.state(), now);
        if (!state.isFailing()) {
            Holdings held = holdings.orElseThrow();
            Instant endOfPeriod = held.at(now).orElseThrow().own().endOfPeriod(now);
            due = Stream.concat(Stream.of(now.plus(settings.keys().kmsRefresh()), endOfPeriod), held.endsAfter(now))
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
        }
    }

    /** A cause is logged once an hour, however often it is met. */
    private void report(KmsState fresh, Instant now) {
        boolean recovered = state.isFailing() && !fresh.isFailing();
        if (recovered) {
            LOG.info("The KMS gives keys again");
        }
        if (recovered || !now.isBefore(logAgain)) {
            logged.clear();
            logAgain = now.plus(LOG_AGAIN);
        }
        fresh.logLines()
                .filter(line -> logged.size() < 2 * KmsState.MAX_CAUSES && logged.add(line))
                .forEach(LOG::warning);
        state = fresh;
    }
}
