package mcx.gms.deploy.check;

import java.net.URI;
import java.net.URISyntaxException;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;
import mcx.gms.kms.TrialKms;

/**
 * The server that is checked, and the ways to it.
 *
 * @param root the XCAP root at the server's own HTTP port
 */
record CheckedServer(Settings settings, String root, SipProbe sip) {
    /** One that the server has sent. */
    static URI url(String text) {
        try {
            return new URI(text);
        } catch (URISyntaxException e) {
            throw new Failure("The server has sent a malformed URL: " + e.getReason());
        }
    }

    /** The root's scheme, host and port. The URLs that the server gives out may have those of a proxy. */
    String origin() {
        return root.substring(0, root.length() - url(root).getRawPath().length());
    }

    String kms() {
        return settings.keys()
                .kmsUrl()
                .orElse(URI.create(root).resolve(TrialKms.PATH))
                .toString();
    }
}
