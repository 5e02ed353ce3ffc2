package mcx.gms.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.login.UserPasswords;
import mcx.gms.mikey.Bytes;
import mcx.gms.operator.Password;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;

/**
 * The passwords of the demo's users. They are derived from the master key file, so the {@code gms} command and every node
 * arrive at the same ones at each start, and nothing has to keep them in the clear.
 */
public final class DemoPasswords {

    private static final List<String> USERS = List.of("dispatcher", "user1", "user2", "user3");

    private DemoPasswords() {}

    /** In the order of the IDs. Empty without the demo, or without the trial login. */
    public static Map<McpttId, Password> of(Settings settings) {
        Map<McpttId, Password> passwords = new TreeMap<>();
        if (settings.demo()) {
            USERS.stream()
                    .map(name -> new McpttId("sip:" + name + "@example.com"))
                    .filter(user -> UserPasswords.obstacle(settings, user).isEmpty())
                    .forEach(user -> passwords.put(
                            user, derive(settings.keys().masterKeyFile().orElseThrow(), user)));
        }
        return passwords;
    }

    private static Password derive(Path masterKeys, McpttId user) {
        try {
            HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
            hkdf.init(new HKDFParameters(
                    Files.readAllBytes(masterKeys), null, ("demo password " + user).getBytes(UTF_8)));
            byte[] bits = new byte[UserPasswords.RANDOM_BYTES];
            hkdf.generateBytes(bits, 0, bits.length);
            return UserPasswords.spell(Bytes.of(bits));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
