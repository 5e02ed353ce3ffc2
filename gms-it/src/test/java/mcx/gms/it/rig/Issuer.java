package mcx.gms.it.rig;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Date;
import java.util.function.UnaryOperator;

/** Signs access tokens, good and bad. */
public record Issuer(String name, RSAKey key) {

    public static Issuer withNewKey(String name) {
        return new Issuer(
                name,
                Unchecked.get(() ->
                        new RSAKeyGenerator(2048).keyIDFromThumbprint(true).generate()));
    }

    /** The installation's own issuer, without the cost of a process for each token. */
    public static Issuer trial(Installation server) {
        return new Issuer(
                "urn:gms:trial-issuer",
                Unchecked.get(() -> RSAKey.parse(Files.readString(server.data("trial-issuer.private.json")))));
    }

    public String token(String user) {
        return token(user, claims -> claims);
    }

    public String token(String user, UnaryOperator<JWTClaimsSet.Builder> change) {
        return token(user, header -> header, change);
    }

    public String token(
            String user, UnaryOperator<JWSHeader.Builder> header, UnaryOperator<JWTClaimsSet.Builder> change) {
        SignedJWT token = new SignedJWT(
                header.apply(new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()))
                        .build(),
                change.apply(claims(user)).build());
        Unchecked.run(() -> token.sign(new RSASSASigner(key)));
        return token.serialize();
    }

    /** Those of a good token. */
    public JWTClaimsSet.Builder claims(String user) {
        return new JWTClaimsSet.Builder()
                .issuer(name)
                .audience("gms")
                .expirationTime(Date.from(Instant.now().plusSeconds(3600)))
                .claim("mcptt_id", user)
                .claim(
                        "scope",
                        "openid 3gpp:mc:ptt_service 3gpp:mc:ptt_group_management_service 3gpp:mc:ptt_key_management_service"
                                + " 3gpp:mc:ptt_config_management_service");
    }
}
