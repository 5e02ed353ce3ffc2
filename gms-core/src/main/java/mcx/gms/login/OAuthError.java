package mcx.gms.login;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.ErrorObject;
import com.nimbusds.oauth2.sdk.OAuth2Error;
import com.nimbusds.oauth2.sdk.ParseException;
import java.util.Objects;
import mcx.gms.server.Refusal;
import mcx.gms.suspension.NotAdmitted;

/** A refusal with one of OAuth's error codes (RFC 6749 4.1.2.1, 5.2). */
public final class OAuthError extends Refusal {

    private final String code;

    private OAuthError(Kind kind, String code, String cause) {
        super(kind, cause);
        this.code = code;
    }

    OAuthError(ErrorObject error, String cause) {
        this(Kind.MALFORMED, error.getCode(), cause);
    }

    OAuthError(ParseException cause) {
        this(
                Objects.requireNonNullElse(cause.getErrorObject(), OAuth2Error.INVALID_REQUEST),
                String.valueOf(cause.getMessage()));
    }

    /** Any refusal, with the code that fits it. */
    public static OAuthError of(Refusal refusal) {
        if (refusal instanceof OAuthError error) {
            return error;
        }
        if (refusal instanceof NotAdmitted) {
            return new OAuthError(OAuth2Error.INVALID_GRANT, refusal.getMessage());
        }
        boolean passing = refusal.kind() == Kind.THROTTLED || refusal.kind() == Kind.UNAVAILABLE;
        return new OAuthError(
                refusal.kind(),
                passing ? OAuth2Error.TEMPORARILY_UNAVAILABLE_CODE : OAuth2Error.INVALID_REQUEST_CODE,
                refusal.getMessage());
    }

    public String toJson() {
        return JSONObjectUtils.toJSONString(described().toJSONObject());
    }

    ErrorObject described() {
        return new ErrorObject(code, ErrorObject.removeIllegalChars(getMessage()));
    }
}
