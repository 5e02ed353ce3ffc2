package mcx.gms.protection;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.KeyMaterial;
import mcx.gms.kms.KmsClient;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Key;
import mcx.gms.mikey.KeyTransport;
import mcx.gms.mikey.MikeyMessage;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.user.Binding;
import mcx.gms.vault.Vault;

/** Takes the upload of a client-server key (TS 33.180 9.2.1, E.4), and finds it again. */
@Singleton
public final class ClientKeys {
    private static final int KEPT_PER_USER = 64;
    private static final int SECRET_LENGTH = 16;

    private final ClientKeyStore store;
    private final KmsClient kms;
    private final Vault vault;

    /** A pairing is slow, so few threads may do one at a time. */
    private final Semaphore pairings;

    private final UserAdmission admission;

    @Inject
    ClientKeys(ClientKeyStore store, KmsClient kms, Vault vault, Settings settings, UserAdmission admission) {
        this.admission = admission;
        this.store = store;
        this.kms = kms;
        this.vault = vault;
        this.pairings = new Semaphore(settings.keys().workers());
    }

    boolean canAccept() {
        return kms.material().isPresent();
    }

    List<ClientKey> find(int keyId) {
        return store.find(List.of(keyId)).stream().map(this::open).toList();
    }

    /** The keys of those of the clients that have one, with one query. */
    public Map<Binding, ClientKey> of(Collection<Binding> clients) {
        List<Integer> ids =
                clients.stream().flatMap(client -> client.clientKey().stream()).toList();
        Map<Integer, List<ClientKeyStore.Stored>> stored = ids.isEmpty()
                ? Map.of()
                : store.find(ids).stream().collect(Collectors.groupingBy(ClientKeyStore.Stored::keyId));
        Map<Binding, ClientKey> keys = new HashMap<>();
        for (Binding client : clients) {
            client.clientKey().map(stored::get).orElse(List.of()).stream()
                    .filter(key -> key.user().equals(client.user()))
                    .forEach(key -> keys.put(client, open(key)));
        }
        return keys;
    }

    /**
     * Verifies, opens and stores an upload.
     *
     * @param likelySenders who may have signed a message that hides its sender
     */
    ClientKey accept(Bytes upload, Supplier<List<McpttId>> likelySenders) {
        MikeyMessage message = MikeyMessage.parse(upload);
        String digest = Tokens.digest(upload.toHex());
        return store.find(List.of(message.bundleId())).stream()
                .filter(known -> known.upload().equals(digest))
                .findFirst()
                .map(this::open)
                .filter(known -> known.random().equals(message.random()))
                .orElseGet(() -> {
                    KeyMaterial material = kms.material()
                            .orElseThrow(() -> new Refusal(Refusal.Kind.UNAVAILABLE, "The KMS has not answered yet"));
                    McpttId sender = Stream.concat(
                                    message.initiator().flatMap(McpttId::tryParse).stream(),
                                    likelySenders.get().stream())
                            .distinct()
                            .filter(user -> material.isFrom(user, message))
                            .findFirst()
                            .orElseThrow(() -> Refusal.forbidden("The key upload is not signed by the sender"));
                    admission.require(sender);
                    Key key = decrypt(material, message).key();
                    if (!key.isFor(Key.Purpose.CSK)) {
                        throw Refusal.malformed("The uploaded key is not a CSK");
                    }
                    store.save(
                            new ClientKeyStore.Stored(
                                    sender,
                                    key.id(),
                                    vault.seal(label(sender, key.id()), Bytes.join(key.secret(), message.random())),
                                    digest),
                            KEPT_PER_USER);
                    return new ClientKey(sender, key, message.random());
                });
    }

    private KeyTransport decrypt(KeyMaterial material, MikeyMessage message) {
        try {
            if (pairings.tryAcquire(500, TimeUnit.MILLISECONDS)) {
                try {
                    return material.open(message);
                } finally {
                    pairings.release();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Refusal(Refusal.Kind.UNAVAILABLE, "Too many keys are being uploaded (gms.keys.workers)");
    }

    private ClientKey open(ClientKeyStore.Stored stored) {
        Bytes clear = vault.open(label(stored.user(), stored.keyId()), stored.ciphertext());
        return new ClientKey(
                stored.user(), new Key(stored.keyId(), clear.slice(0, SECRET_LENGTH)), clear.from(SECRET_LENGTH));
    }

    private static String label(McpttId user, int keyId) {
        return "client key " + user + " " + keyId;
    }
}
