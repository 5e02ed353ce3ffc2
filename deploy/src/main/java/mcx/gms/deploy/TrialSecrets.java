package mcx.gms.deploy;

import java.io.IOException;
import java.util.Map;
import mcx.gms.config.Settings;
import mcx.gms.vault.Vault;

/** The keys and the certificate that an installation makes for itself, where the operator has given none. */
final class TrialSecrets {

    private TrialSecrets() {}

    /** Adds the settings that name them. */
    static void provide(DataDirectory data, ChildProcesses children, Map<String, String> values) throws IOException {
        Settings settings = Settings.of(values);
        if (settings.auth().jwksUrl().isEmpty() && settings.auth().trialKeys().isEmpty()) {
            values.put("gms.auth.trial-keys", new TrialIssuer(data).publish().toString());
        }
        if (settings.keys().masterKeyFile().isEmpty()) {
            values.put(
                    "gms.keys.master-key-file",
                    data.once("master.keys", file -> DataDirectory.writeSecret(file, Vault.newMasterKey()))
                            .toString());
        }
        if (settings.tls().keyStore().isEmpty()) {
            TrialCertificate.provide(data, children, values);
        }
    }
}
