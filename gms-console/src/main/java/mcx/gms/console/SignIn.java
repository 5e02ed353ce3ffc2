package mcx.gms.console;

import jakarta.servlet.http.HttpSession;
import java.io.Serializable;
import java.util.Optional;
import mcx.gms.operator.OperatorFiles;

/**
 * Ties a browser's session to the operator as that operator was when signing in, so that a change ends the session.
 *
 * @param digest the stamp of the operator's row or file
 */
public record SignIn(String operator, String digest) implements Serializable {
    private static final String ATTRIBUTE = "sign-in";

    /** Of the operator's file as it is now. */
    public static SignIn of(String operator) {
        return new SignIn(operator, new OperatorFiles().stamp(operator));
    }

    public void keepIn(HttpSession session) {
        session.setAttribute(ATTRIBUTE, this);
    }

    static Optional<SignIn> in(HttpSession session) {
        return Optional.ofNullable((SignIn) session.getAttribute(ATTRIBUTE));
    }
}
