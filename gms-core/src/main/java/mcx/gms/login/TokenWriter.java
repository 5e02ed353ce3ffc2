package mcx.gms.login;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.claims.AccessTokenHash;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import java.time.Instant;
import java.util.Date;
import mcx.gms.config.Settings;
import mcx.gms.server.Tokens;

/** Writes and signs the tokens of one response (TS 33.180 B.2). */
record TokenWriter(RSAKey key, Settings settings, Instant now) {

    static final String PASSWORD_ACR = "3gpp:acr:password";

    /** It always has an ID token, since MC clients that omit the scope {@code openid} still speak OpenID Connect. */
    String response(Grant grant, Scopes scopes, RefreshToken refresh) {
        BearerAccessToken access = new BearerAccessToken(
                sign(claims(grant, scopes)
                        .audience(settings.auth().audience().orElse(null))
                        .jwtID(Tokens.next())
                        .claim("client_id", grant.client())
                        .claim("scope", scopes.toString())),
                settings.login().tokenLifetime().toSeconds(),
                Scope.parse(scopes.names()));
        // Its at_hash, and its lack of scopes, each keep it from passing as an access token.
        String id = sign(claims(grant, scopes)
                .audience(grant.client())
                .claim("auth_time", grant.signedIn().getEpochSecond())
                .claim("acr", PASSWORD_ACR)
                .claim("nonce", grant.nonce().orElse(null))
                .claim(
                        "at_hash",
                        AccessTokenHash.compute(access, JWSAlgorithm.RS256, null)
                                .getValue()));
        return JSONObjectUtils.toJSONString(new OIDCTokenResponse(new OIDCTokens(id, access, refresh)).toJSONObject());
    }

    private JWTClaimsSet.Builder claims(Grant grant, Scopes scopes) {
        JWTClaimsSet.Builder claims = new JWTClaimsSet.Builder()
                .issuer(grant.issuer().toString())
                .subject(grant.user().uri())
                .issueTime(Date.from(now))
                .expirationTime(Date.from(now.plus(settings.login().tokenLifetime())));
        scopes.identityClaims().forEach(name -> claims.claim(name, grant.user().uri()));
        return claims;
    }

    private String sign(JWTClaimsSet.Builder claims) {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256)
                        .type(JOSEObjectType.JWT)
                        .keyID(key.getKeyID())
                        .build(),
                claims.build());
        try {
            token.sign(new RSASSASigner(key));
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
        return token.serialize();
    }
}
