package mcx.gms.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Self-signed certificates for the peers in tests. */
public final class Certificates {
    public static final String PASSWORD = "for-tests";

    private Certificates() {}

    /** Adds a key to the store, with a certificate for loopback that names the URI. */
    public static Path generate(Path store, String uri) {
        Installation.Result keytool = Installation.execute(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "peer",
                "-dname",
                "CN=" + store.getFileName(),
                "-ext",
                "SAN=uri:" + uri + ",ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD);
        assertThat(keytool.status()).as(keytool.output()).isZero();
        return store;
    }

    /** Writes a trust store with the certificate of each key store, under that file's name without its ending. */
    public static Path trustStore(Path file, Path... keyStores) {
        Unchecked.run(() -> {
            KeyStore trusted = empty();
            for (Path keys : keyStores) {
                trusted.setCertificateEntry(
                        keys.getFileName().toString().replace(".p12", ""),
                        open(keys).getCertificate("peer"));
            }
            try (OutputStream out = Files.newOutputStream(file)) {
                trusted.store(out, PASSWORD.toCharArray());
            }
        });
        return file;
    }

    /** A context that presents the key in the store, and trusts its certificate. */
    public static SSLContext context(Path store) {
        return context(open(store), open(store));
    }

    /** A context that trusts the server, and presents the key in the store if there is one. */
    public static SSLContext context(Installation server, Optional<Path> own) {
        return Unchecked.get(() -> {
            KeyStore trusted = empty();
            byte[] pem = Files.readAllBytes(server.data("server.pem"));
            trusted.setCertificateEntry(
                    "gms", CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(pem)));
            return context(own.map(Certificates::open).orElse(trusted), trusted);
        });
    }

    private static SSLContext context(KeyStore own, KeyStore trusted) {
        return Unchecked.get(() -> {
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(trusted);
            KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
            keys.init(own, PASSWORD.toCharArray());
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            return context;
        });
    }

    private static KeyStore open(Path store) {
        return Unchecked.get(() -> KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()));
    }

    private static KeyStore empty() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }
}
