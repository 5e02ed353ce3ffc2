package mcx.gms.auth;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import mcx.gms.mikey.Bytes;
import mcx.gms.vault.SecretStore;
import mcx.gms.vault.Vault;

/** The key that signs the trial login's tokens. It is in the vault, so all nodes have the same, also after a restart. */
@Singleton
public final class LoginKey {

    private static final String NAME = "trial login key";

    private final Vault vault;
    private final SecretStore secrets;
    private volatile Optional<RSAKey> known = Optional.empty();

    @Inject
    LoginKey(Vault vault, SecretStore secrets) {
        this.vault = vault;
        this.secrets = secrets;
    }

    /** The first call on any node makes it. Call it outside any transaction, whose rollback would lose a key that is in use. */
    public RSAKey get() {
        return known.orElseGet(this::load);
    }

    /** Empty while there is no key. */
    List<SigningKey> forVerifying() {
        if (known.isEmpty() && secrets.find(NAME).isEmpty()) {
            return List.of();
        }
        try {
            return List.of(new SigningKey(get().toPublicJWK(), get().toPublicKey()));
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    private synchronized RSAKey load() {
        try {
            if (known.isEmpty()) {
                known = Optional.of(
                        RSAKey.parse(vault.secret(NAME, LoginKey::generate).toText()));
            }
            return known.orElseThrow();
        } catch (ParseException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Bytes generate() {
        try {
            return Bytes.utf8(new RSAKeyGenerator(2048)
                    .keyUse(KeyUse.SIGNATURE)
                    .algorithm(JWSAlgorithm.RS256)
                    .keyIDFromThumbprint(true)
                    .generate()
                    .toJSONString());
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }
}
