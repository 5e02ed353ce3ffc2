package mcx.gms.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.core.Response;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import mcx.gms.login.CodeRequest;
import mcx.gms.xml.XmlText;

/** The trial login's one page. It has no script and loads nothing, and some clients fill it in without a browser. */
final class LoginPage {

    private static final String STYLE = """
            :root { color-scheme: light dark; --page: #f3f5f8; --card: #fff; --ink: #1a2230; --quiet: #5a6576;
              --bad: #a8231c; --wash: #fde6e4 }
            @media (prefers-color-scheme: dark) {
              :root { --page: #10151d; --card: #1a212c; --ink: #e4e9f0; --quiet: #9ba7b8; --bad: #ff9d95; --wash: #45201d }
            }
            * { box-sizing: border-box }
            body { margin: 0; padding: 1rem; background: var(--page); color: var(--ink); font: 1rem/1.4 system-ui, sans-serif }
            main { max-width: 24rem; margin: 6vh auto 0; padding: 1.25rem; border-radius: .75rem; background: var(--card);
              overflow-wrap: anywhere }
            h1 { margin: 0; font-size: 1.4rem }
            p { margin: .5rem 0 0; color: var(--quiet) }
            p[role] { margin-top: 1rem; padding: .75rem; border-radius: .5rem; background: var(--wash); color: var(--bad) }
            label { display: block; margin: 1rem 0 .25rem; font-weight: 600 }
            input, button { width: 100%; padding: .75rem; border-radius: .5rem; font: inherit }
            input { border: 1px solid var(--quiet); background: none; color: inherit }
            button { margin-top: 1.5rem; border: 0; background: #2563c9; color: #fff; font-weight: 600 }
            """;

    private static final String PAGE = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Sign in to MCPTT</title>
            <style>%s</style>
            </head>
            <body>
            <main>
            <h1>Sign in to MCPTT</h1>
            %s</main>
            </body>
            </html>
            """;

    private static final String FORM = """
            <p>Your operator gives you the password.</p>
            %s<form method="post" action="%s">
            <label for="username">MCPTT ID</label>
            <input id="username" name="username" type="text" value="%s" inputmode="email" autocomplete="username"
              autocapitalize="none" spellcheck="false" required>
            <label for="password">Password</label>
            <input id="password" name="password" type="password" autocomplete="current-password" required>
            <button type="submit">Sign in</button>
            </form>
            """;

    /** It has no {@code form-action}, which browsers also hold against the redirect to the client. */
    private static final String POLICY =
            "default-src 'none'; style-src 'sha256-" + sha256(STYLE) + "'; base-uri 'none'; frame-ancestors 'none'";

    private LoginPage() {}

    /** The name and the problem may be empty. */
    static Response.ResponseBuilder form(
            Response.ResponseBuilder response, CodeRequest request, String name, String problem) {
        return page(
                response,
                FORM.formatted(
                        problem.isEmpty() ? "" : alert(problem),
                        XmlText.escape(request.action()),
                        XmlText.escape(name)));
    }

    /** For a request that no password would help. */
    static Response.ResponseBuilder failure(Response.ResponseBuilder response, String problem) {
        return page(response, alert(problem) + "<p>Your radio's request cannot be served. Tell your operator.</p>\n");
    }

    private static Response.ResponseBuilder page(Response.ResponseBuilder response, String content) {
        return Answers.withBody(response, "text/html;charset=UTF-8", PAGE.formatted(STYLE, content))
                .header("Content-Security-Policy", POLICY)
                .header("X-Frame-Options", "DENY");
    }

    private static String alert(String problem) {
        return "<p role=\"alert\">" + XmlText.escape(problem) + "</p>\n";
    }

    private static String sha256(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
