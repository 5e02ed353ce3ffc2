package mcx.gms.keys;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.KeyMaterial;
import mcx.gms.kms.KmsClient;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Key;
import mcx.gms.mikey.KeyParameters;
import mcx.gms.mikey.KeyTransport;
import mcx.gms.mikey.KmsCertificate;
import mcx.gms.mikey.MikeyMessage;
import mcx.gms.mikey.ParametersForm;
import mcx.gms.server.Availability;
import mcx.gms.server.Transactions;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;
import mcx.gms.vault.Vault;
import mcx.gms.xcap.Documents;

/** Makes the payloads that subscribers wait for, on threads of its own and outside any transaction. Without the KMS's keys the orders wait. */
@Singleton
final class PayloadMaker extends Worker {
    private static final int ORDERS_PER_THREAD = 16;
    private static final int SWEEP = 500;
    private static final String NO_CERTIFICATE = "none";
    private static final Duration ORDER_LEASE = Duration.ofSeconds(15);

    private final KeyViews views;
    private final Rekeying rekeying;
    private final GroupKeyStore store;
    private final OrderStore orders;
    private final Documents documents;
    private final KmsClient kms;
    private final Vault vault;
    private final Transactions transactions;
    private final Settings settings;
    private final Clock clock;
    private final ExecutorService threads;
    private final ParametersForm form;

    /** What all valid payloads were made with, or empty if a sweep has yet to see to that. */
    private String swept = "";

    @Inject
    PayloadMaker(
            KeyViews views,
            Rekeying rekeying,
            GroupKeyStore store,
            OrderStore orders,
            Documents documents,
            KmsClient kms,
            Vault vault,
            Transactions transactions,
            Settings settings,
            Availability availability,
            Clock clock) {
        super("gms-keys", new Wakeup(), availability);
        this.views = views;
        this.rekeying = rekeying;
        this.store = store;
        this.orders = orders;
        this.documents = documents;
        this.kms = kms;
        this.vault = vault;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
        this.form = settings.keys().parametersForm();
        this.threads =
                Executors.newFixedThreadPool(settings.keys().workers(), work -> new Thread(work, "gms-payloads"));
        orders.onPlaced(this::wake);
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        Instant now = clock.instant();
        Optional<KeyMaterial> material = kms.forSigning(now);
        if (mode == Mode.STOPPING) {
            threads.shutdownNow();
        } else if (mode == Mode.SERVING && material.isPresent()) {
            if (everySecond) {
                sweep(GroupKey.Payload.makings(material.get(), form), now);
                store.madeBefore(now.minus(settings.keys().lifetime()), SWEEP).forEach(rekeying::rekey);
            }
            fill(
                    orders.claim(ORDERS_PER_THREAD * settings.keys().workers(), now, now.plus(ORDER_LEASE)),
                    material.get(),
                    now);
        } else if (mode == Mode.SERVING && everySecond && kms.hasLapsed(now)) {
            sweep(NO_CERTIFICATE, now);
        }
    }

    /** Finds the payloads that time, a certificate or the form of the key parameters has outdated. */
    private void sweep(String makings, Instant now) {
        if (!swept.equals(makings)) {
            swept = store.expireOthers(makings, now, SWEEP) ? makings : "";
        }
        transactions.run(() -> rekeying.tell(store.expire(now, SWEEP)));
    }

    private void fill(List<OrderStore.Order> batch, KeyMaterial material, Instant now) {
        if (batch.isEmpty()) {
            return;
        }
        String makings = GroupKey.Payload.makings(material, form);
        swept = swept.equals(makings) ? swept : "";
        List<CompletableFuture<GroupKey.Payload>> started = batch.stream()
                .flatMap(order -> keysFor(order).stream()
                        .filter(key -> key.lacksPayload(now, form))
                        .map(key -> CompletableFuture.supplyAsync(
                                () -> payload(key, order.recipient(), material, makings, now), threads)))
                .toList();
        List<GroupKey.Payload> payloads =
                started.stream().map(CompletableFuture::join).toList();
        transactions.run(() -> {
            store.save(payloads);
            orders.remove(batch);
            rekeying.tell(batch.stream().map(OrderStore.Order::recipient).toList());
        });
        wake();
    }

    /**
     * Reads and makes keys while their groups cannot change. So each key is either older than the removal of a member,
     * which then revokes it, or is never given to that member.
     */
    private List<GroupKey> keysFor(OrderStore.Order order) {
        return transactions.call(() -> documents.hold(List.of(order.group())).stream()
                .findFirst()
                .map(group -> {
                    documents.hold(Group.of(group).marks());
                    List<Slot> slots = views.slots(order.recipient(), group);
                    List<GroupKey> keys = store.find(slots, order.recipient());
                    List<Slot> vacant = KeyViews.vacant(slots, keys);
                    for (Slot slot : vacant) {
                        Key key = Key.draw(slot.purpose());
                        store.add(
                                slot, key.id(), vault.seal(slot.label(key.id()), key.secret()), false, clock.instant());
                    }
                    return vacant.isEmpty() ? keys : store.find(slots, order.recipient());
                })
                .orElse(List.of()));
    }

    private GroupKey.Payload payload(
            GroupKey stored, McpttId recipient, KeyMaterial material, String makings, Instant now) {
        Key key = new Key(stored.keyId(), vault.open(stored.slot().label(stored.keyId()), stored.ciphertext()));
        KmsCertificate theirs = material.kmsOf(recipient);
        Bytes message = new KeyTransport(
                        key,
                        new KeyParameters(
                                stored.revoked(), List.of(stored.slot().group().uri())))
                .seal(
                        material.keysOf(settings.psi().gms(), now).orElseThrow(),
                        recipient.uri(),
                        theirs,
                        now,
                        stored.payload()
                                .filter(old -> old.kms().equals(makings))
                                .map(old -> MikeyMessage.parse(old.message())),
                        form);
        return new GroupKey.Payload(
                stored.row(),
                recipient,
                stored.revoked(),
                message,
                makings,
                Collections.min(List.of(material.own().endOfPeriod(now), theirs.endOfPeriod(now))));
    }
}
