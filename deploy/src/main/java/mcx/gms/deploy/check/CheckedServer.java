package mcx.gms.deploy.check;

import java.net.URI;
import mcx.gms.config.Settings;
import mcx.gms.kms.TrialKms;

/**
 * The server that is checked, and the ways to it.
 *
 * @param root the XCAP root at the server's own HTTP port
 */
record CheckedServer(Settings settings, String root, SipProbe sip) {
    String kms() {
        return settings.keys()
                .kmsUrl()
                .orElse(URI.create(root).resolve(TrialKms.PATH))
                .toString();
    }
}
