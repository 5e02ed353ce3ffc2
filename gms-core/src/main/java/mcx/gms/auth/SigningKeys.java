package mcx.gms.auth;

import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PublicKey;
import java.text.ParseException;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import mcx.gms.config.InvalidSettings;
import mcx.gms.config.Settings;
import mcx.gms.server.Refusal;
import org.jspecify.annotations.Nullable;

/** The keys that verify an issuer's tokens. A token that none of them verifies has the set fetched again. */
public final class SigningKeys {
    /** What the keys say of a token. */
    enum Verdict {
        GENUINE,
        WRONG_SIGNATURE,
        UNKNOWN_KEY
    }

    private final Supplier<List<SigningKey>> current;
    private final Supplier<List<SigningKey>> renewed;

    private SigningKeys(Supplier<List<SigningKey>> current, Supplier<List<SigningKey>> renewed) {
        this.current = current;
        this.renewed = renewed;
    }

    /** Those of the identity server, or else of the trial issuer. */
    static SigningKeys ofUsers(Settings settings, Clock clock) {
        if (settings.auth().jwksUrl().isPresent()) {
            HttpClient http = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .sslContext(settings.tls().withJavasCas())
                    .build();
            return at(settings.auth().jwksUrl().get(), "The identity server's keys", http, clock);
        }
        List<SigningKey> trial =
                settings.auth().trialKeys().map(SigningKeys::read).orElse(List.of());
        return new SigningKeys(() -> trial, () -> trial);
    }

    static SigningKeys ofLogin(LoginKey key) {
        return new SigningKeys(key::forVerifying, key::forVerifying);
    }

    /** The keys that are published at a URL. A refusal calls them by the subject. */
    public static SigningKeys at(URI url, String subject, HttpClient http, Clock clock) {
        PublishedJson<List<SigningKey>> set = new PublishedJson<>(
                new PublishedJson.Source<>(url, subject, "a JWK set", SigningKey::allIn), http, clock);
        return new SigningKeys(set::current, () -> {
            // An empty set withdraws the earlier keys, but is no sender's fault.
            List<SigningKey> keys = set.renewed();
            if (keys.isEmpty()) {
                throw new Refusal(
                        Refusal.Kind.UNAVAILABLE, subject + " are unusable: the set has no key for signatures");
            }
            return keys;
        });
    }

    private static List<SigningKey> read(Path file) {
        try {
            return SigningKey.allIn(JSONObjectUtils.parse(Files.readString(file)));
        } catch (IOException | ParseException e) {
            throw new InvalidSettings(List.of("gms.auth.trial-keys: is not a JWK set: " + e.getMessage()));
        }
    }

    /** Refuses the request if only the issuer could tell, and cannot be asked. */
    Verdict judge(JWSObject token) {
        Verdict first = judge(token, current.get());
        try {
            // Some issuers give a new key no ID, or that of the old one.
            return first == Verdict.GENUINE ? first : judge(token, renewed.get());
        } catch (Refusal outage) {
            if (first == Verdict.WRONG_SIGNATURE) {
                return first;
            }
            throw outage;
        }
    }

    private static Verdict judge(JWSObject token, List<SigningKey> keys) {
        if (keys.stream().anyMatch(key -> key.verifies(token))) {
            return Verdict.GENUINE;
        }
        return find(token.getHeader().getKeyID(), keys).isPresent() ? Verdict.WRONG_SIGNATURE : Verdict.UNKNOWN_KEY;
    }

    /** For a caller that checks the signature itself. Refuses the request if the key is unknown and the issuer cannot be asked. */
    public Optional<PublicKey> withId(String id) {
        return find(id, current.get()).or(() -> find(id, renewed.get()));
    }

    private static Optional<PublicKey> find(@Nullable String id, List<SigningKey> keys) {
        return keys.stream().filter(key -> key.hasId(id)).map(SigningKey::key).findFirst();
    }
}
