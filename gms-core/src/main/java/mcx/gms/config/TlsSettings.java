package mcx.gms.config;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** The PKCS #12 files behind HTTPS and SIP over TLS, in both directions. */
public record TlsSettings(Optional<Store> keyStore, Optional<Store> trustStore) {

    /** One file and its password. */
    public record Store(Path file, String password) {

        public KeyStore load() throws IOException, GeneralSecurityException {
            return KeyStore.getInstance(file.toFile(), password.toCharArray());
        }

        @Override
        public String toString() {
            return file.toString();
        }
    }

    static TlsSettings read(SettingsReader reader) {
        TlsSettings tls = new TlsSettings(store(reader, "gms.tls.key-store"), store(reader, "gms.tls.trust-store"));
        reader.value("gms.tls.client-cas", "ALL", tls::checkClientCas);
        return tls;
    }

    /** WildFly reads the value, as Elytron's alias filter, and would pass over a misspelt name in silence. */
    private String checkClientCas(String text) {
        if (!text.equals("ALL") && !text.equals("NONE")) {
            List<String> aliases = trustStore.map(TlsSettings::aliases).orElse(List.of());
            for (String alias : text.split(",", -1)) {
                SettingsReader.require(
                        aliases.contains(alias) && !alias.contains(":"),
                        alias,
                        "ALL, NONE or an alias without a colon in gms.tls.trust-store, which has " + aliases);
            }
        }
        return text;
    }

    private static List<String> aliases(Store store) {
        try {
            return Collections.list(store.load().aliases());
        } catch (IOException | GeneralSecurityException reportedAlready) {
            return List.of();
        }
    }

    private static Optional<Store> store(SettingsReader reader, String name) {
        String password = reader.text(name + "-password").orElse("");
        Optional<Store> store = reader.file(name).map(file -> new Store(file, password));
        try {
            if (store.isPresent() && store.get().load().size() == 0) {
                reader.fault(name, "is empty, or needs " + name + "-password");
            }
        } catch (IOException | GeneralSecurityException e) {
            reader.fault(name, "cannot be opened: " + e.getMessage());
        }
        return store;
    }

    /** A context that presents the key store's certificate, and trusts the trust store or else that certificate. */
    public Optional<SSLContext> context() {
        return keyStore.map(keys -> {
            try {
                KeyManagerFactory own = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
                own.init(keys.load(), keys.password().toCharArray());
                SSLContext context = SSLContext.getInstance("TLS");
                context.init(
                        own.getKeyManagers(), trusting(trustStore.orElse(keys).load()), null);
                return context;
            } catch (IOException | GeneralSecurityException e) {
                throw new InvalidSettings(List.of("gms.tls.key-store: cannot be used: " + e.getMessage()));
            }
        });
    }

    /** A context that presents no certificate, and trusts the same as {@link #context} and Java's own CAs too. */
    public SSLContext withJavasCas() {
        try {
            List<TrustManager> sources = new ArrayList<>(List.of(trusting(null)));
            Optional<Store> own = trustStore.or(() -> keyStore);
            if (own.isPresent()) {
                sources.addAll(List.of(trusting(own.get().load())));
            }
            KeyStore all = KeyStore.getInstance("PKCS12");
            all.load(null, null);
            for (TrustManager source : sources) {
                for (X509Certificate ca : ((X509TrustManager) source).getAcceptedIssuers()) {
                    all.setCertificateEntry("ca" + all.size(), ca);
                }
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trusting(all), null);
            return context;
        } catch (IOException | GeneralSecurityException e) {
            throw new InvalidSettings(List.of("gms.tls.trust-store: cannot be used: " + e.getMessage()));
        }
    }

    /** @param store null for Java's own */
    private static TrustManager[] trusting(@Nullable KeyStore store) throws GeneralSecurityException {
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }
}
