package mcx.gms.login;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.ResponseMode;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.openid.connect.sdk.SubjectType;
import com.nimbusds.openid.connect.sdk.claims.ACR;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import mcx.gms.auth.LoginKey;

/** What the login publishes about itself, as JSON (OpenID Connect Discovery 3). */
@Singleton
public final class Discovery {

    private final LoginKey key;

    @Inject
    Discovery(LoginKey key) {
        this.key = key;
    }

    public String metadata(URI issuer) {
        OIDCProviderMetadata metadata =
                new OIDCProviderMetadata(new Issuer(issuer), List.of(SubjectType.PUBLIC), Endpoint.KEYS.of(issuer));
        metadata.setAuthorizationEndpointURI(Endpoint.AUTHORIZATION.of(issuer));
        metadata.setTokenEndpointURI(Endpoint.TOKEN.of(issuer));
        metadata.setResponseTypes(List.of(ResponseType.CODE));
        metadata.setResponseModes(List.of(ResponseMode.QUERY));
        metadata.setGrantTypes(List.of(GrantType.AUTHORIZATION_CODE, GrantType.REFRESH_TOKEN));
        metadata.setCodeChallengeMethods(List.of(CodeChallengeMethod.S256));
        metadata.setTokenEndpointAuthMethods(List.of(ClientAuthenticationMethod.NONE));
        metadata.setIDTokenJWSAlgs(List.of(JWSAlgorithm.RS256));
        metadata.setACRs(List.of(new ACR(TokenWriter.PASSWORD_ACR)));
        metadata.setScopes(Scope.parse(Scopes.ALL.names()));
        metadata.setClaims(Stream.concat(Stream.of("iss", "sub", "auth_time", "acr"), Scopes.ALL.identityClaims())
                .toList());
        metadata.setSupportsRequestURIParam(false);
        return JSONObjectUtils.toJSONString(metadata.toJSONObject());
    }

    public String keys() {
        return new JWKSet(key.get().toPublicJWK()).toString();
    }
}
