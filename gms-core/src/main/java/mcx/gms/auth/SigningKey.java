package mcx.gms.auth;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyOperation;
import com.nimbusds.jose.jwk.KeyType;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jose.util.ByteUtils;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.text.ParseException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One key of a JWK set (RFC 7517) that may verify tokens. */
record SigningKey(JWK jwk, PublicKey key) {
    /** What RFC 8410 puts before the point. Nimbus would need Tink for these curves, which the JDK has. */
    private static final Map<Curve, String> EDWARDS_PREFIXES =
            Map.of(Curve.Ed25519, "302a300506032b6570032100", Curve.Ed448, "3043300506032b6571033a00");

    /** Passes over keys for encryption, and those that cannot be read (RFC 7517 5). */
    static List<SigningKey> allIn(Map<String, Object> set) throws ParseException {
        if (!(set.get("keys") instanceof List<?> keys)) {
            throw new ParseException("It has no array of keys", 0);
        }
        return keys.stream().flatMap(member -> read(member).stream()).toList();
    }

    @SuppressWarnings("unchecked") // The names in JSON are strings.
    private static Optional<SigningKey> read(@Nullable Object member) {
        try {
            return member instanceof Map<?, ?> json ? of(JWK.parse((Map<String, Object>) json)) : Optional.empty();
        } catch (ParseException | JOSEException | GeneralSecurityException | RuntimeException unreadable) {
            return Optional.empty();
        }
    }

    private static Optional<SigningKey> of(JWK jwk) throws JOSEException, GeneralSecurityException {
        Set<KeyOperation> operations = Objects.requireNonNullElse(jwk.getKeyOperations(), Set.of());
        if (!Objects.requireNonNullElse(jwk.getKeyUse(), KeyUse.SIGNATURE).equals(KeyUse.SIGNATURE)
                || !(operations.isEmpty()
                        || operations.contains(KeyOperation.VERIFY)
                        || operations.contains(KeyOperation.SIGN))) {
            return Optional.empty();
        }
        if (jwk instanceof OctetKeyPair edwards && EDWARDS_PREFIXES.containsKey(edwards.getCurve())) {
            byte[] encoded = ByteUtils.concat(
                    HexFormat.of().parseHex(EDWARDS_PREFIXES.get(edwards.getCurve())), edwards.getDecodedX());
            return Optional.of(new SigningKey(
                    jwk, KeyFactory.getInstance("EdDSA").generatePublic(new X509EncodedKeySpec(encoded))));
        }
        return jwk instanceof AsymmetricJWK pair
                ? Optional.of(new SigningKey(jwk, pair.toPublicKey()))
                : Optional.empty();
    }

    boolean hasId(@Nullable String id) {
        return id != null && id.equals(jwk.getKeyID());
    }

    /** Whether it could be the key of a token with that header. Either side may leave the key ID out. */
    private boolean fits(JWSHeader header) {
        return (header.getKeyID() == null || jwk.getKeyID() == null || hasId(header.getKeyID()))
                && jwk.getKeyType().equals(KeyType.forAlgorithm(header.getAlgorithm()))
                && (jwk.getAlgorithm() == null || jwk.getAlgorithm().equals(header.getAlgorithm()));
    }

    boolean verifies(JWSObject token) {
        if (!fits(token.getHeader())) {
            return false;
        }
        try {
            if (jwk instanceof OctetKeyPair) {
                Signature edwards = Signature.getInstance("EdDSA");
                edwards.initVerify(key);
                edwards.update(token.getSigningInput());
                return edwards.verify(token.getSignature().decode());
            }
            return token.verify(new DefaultJWSVerifierFactory().createJWSVerifier(token.getHeader(), key));
        } catch (JOSEException | GeneralSecurityException unfit) {
            return false;
        }
    }
}
