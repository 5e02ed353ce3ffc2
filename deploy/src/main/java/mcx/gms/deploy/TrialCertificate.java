package mcx.gms.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A self-signed certificate for loopback, used until {@code gms.tls.key-store} is set. */
final class TrialCertificate {

    private TrialCertificate() {}

    /** Makes it on first use, adds the settings that name it, and writes it as {@code server.pem} for clients to trust. */
    static void provide(DataDirectory data, ChildProcesses children, Map<String, String> settings) throws IOException {
        Path password = data.password("server.p12.password");
        Path store = data.once(
                "server.p12",
                file -> children.run(
                        "Making a certificate",
                        keytool(
                                file,
                                password,
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-validity",
                                "3650",
                                "-dname",
                                "CN=localhost",
                                "-ext",
                                "SAN=dns:localhost,ip:127.0.0.1,ip:::1")));
        data.once(
                "server.pem",
                file -> children.run(
                        "Exporting the certificate",
                        keytool(store, password, "-exportcert", "-rfc", "-file", file.toString())));
        settings.put("gms.tls.key-store", store.toString());
        settings.put("gms.tls.key-store-password", Files.readString(password));
    }

    private static ProcessBuilder keytool(Path store, Path password, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
        command.addAll(List.of(arguments));
        command.addAll(List.of("-alias", "gms", "-keystore", store.toString(), "-storepass:file", password.toString()));
        return new ProcessBuilder(command);
    }
}
