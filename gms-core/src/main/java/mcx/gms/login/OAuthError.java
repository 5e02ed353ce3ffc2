package mcx.gms.login;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.oauth2.sdk.ErrorObject;
import com.nimbusds.oauth2.sdk.OAuth2Error;
import com.nimbusds.oauth2.sdk.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import mcx.gms.server.Refusal;
import mcx.gms.suspension.NotAdmitted;

/** A refusal with one of OAuth's error codes (RFC 6749 4.1.2.1, 5.2). */
public final class OAuthError extends Refusal {

    /** One of Nimbus's parsers. */
    interface Parser<T> {
        T parse(Map<String, List<String>> parameters) throws ParseException;
    }

    private final String code;

    private OAuthError(Kind kind, String code, String cause) {
        super(kind, cause);
        this.code = code;
    }

    OAuthError(ErrorObject error, String cause) {
        this(Kind.MALFORMED, error.getCode(), cause);
    }

    /** Nimbus throws an unchecked exception for some values, such as a word that is only an unusual space. */
    static <T> T parsed(Parser<T> parser, Map<String, List<String>> parameters) {
        try {
            return parser.parse(parameters);
        } catch (ParseException e) {
            throw new OAuthError(
                    Objects.requireNonNullElse(e.getErrorObject(), OAuth2Error.INVALID_REQUEST),
                    String.valueOf(e.getMessage()));
        } catch (IllegalArgumentException e) {
            throw new OAuthError(OAuth2Error.INVALID_REQUEST, "A parameter is malformed: " + e.getMessage());
        }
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
