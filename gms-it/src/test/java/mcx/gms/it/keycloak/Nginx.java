package mcx.gms.it.keycloak;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.ManualPage;

/** A TLS proxy on loopback, with the {@code location} of the guide to operators for each of its servers. */
final class Nginx implements AutoCloseable {
    private final Process process;

    /** @param targets the port to which each public port leads */
    Nginx(Path directory, Path keyStore, Map<Integer, Integer> targets) throws Exception {
        char[] password = Certificates.PASSWORD.toCharArray();
        KeyStore keys = KeyStore.getInstance(keyStore.toFile(), password);
        Files.writeString(
                directory.resolve("proxy.pem"),
                pem("CERTIFICATE", keys.getCertificate("peer").getEncoded())
                        + pem("PRIVATE KEY", keys.getKey("peer", password).getEncoded()));
        String location = ManualPage.of("docs/guides/operators.md").blocks().stream()
                .filter(block -> block.getInfo().equals("nginx"))
                .findFirst()
                .orElseThrow()
                .getLiteral();
        String servers = targets.entrySet().stream()
                .map(ports -> "server { listen 127.0.0.1:%d ssl; %s }%n"
                        .formatted(
                                ports.getKey(), location.replace("192.0.2.10:8080", "127.0.0.1:" + ports.getValue())))
                .collect(joining());
        Path configuration = Files.writeString(directory.resolve("nginx.conf"), """
                daemon off; master_process off; pid nginx.pid; events {}
                http {
                    access_log off; ssl_certificate proxy.pem; ssl_certificate_key proxy.pem;
                    proxy_buffer_size 16k; proxy_buffers 8 16k;
                    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp; uwsgi_temp_path temp; scgi_temp_path temp;
                    %s
                }
                """.formatted(servers));
        process = new ProcessBuilder(
                        "nginx", "-p", directory.toString(), "-e", "stderr", "-c", configuration.toString())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("nginx.log").toFile())
                .start();
        await().until(() -> !process.isAlive() || Files.exists(directory.resolve("nginx.pid")));
        assertThat(process.isAlive())
                .as(Files.readString(directory.resolve("nginx.log")))
                .isTrue();
    }

    private static String pem(String label, byte[] content) {
        return "-----BEGIN %1$s-----%n%2$s%n-----END %1$s-----%n"
                .formatted(label, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
