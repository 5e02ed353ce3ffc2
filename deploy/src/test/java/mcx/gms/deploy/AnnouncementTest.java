package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import mcx.gms.config.Settings;
import org.junit.jupiter.api.Test;

class AnnouncementTest {
    private static final byte[] WARNING = "\033[33mWARN A partner is away\n\033[0m".getBytes(UTF_8);

    @Test
    void theLastLineStandsAloneWhileWildFlyWarns() {
        ByteArrayOutputStream console = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] bytes, int start, int length) {
                super.write(WARNING, 0, WARNING.length);
                super.write(bytes, start, length);
            }
        };
        Settings settings = Settings.of(Map.of("gms.db.url", "jdbc:postgresql://127.0.0.1/gms"));

        new Announcement(settings, new Ports(), new DataDirectory(), Path.of("server.log"))
                .print(new PrintStream(console, true, UTF_8));

        assertThat(console.toString(UTF_8).lines()).contains("GMS ready");
    }
}
