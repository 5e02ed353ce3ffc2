package mcx.gms.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.operator.Operator;
import mcx.gms.operator.OperatorFiles;
import mcx.gms.operator.Password;
import mcx.gms.operator.Role;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/** Writes the operators of one node, each a file of Elytron's realm {@code gms-operators}. A change counts at once. */
final class Operators {
    static final String FIRST = "admin";
    static final String FIRST_PASSWORD = "admin.password";

    /** Passwords are 144 random bits, which no cost would protect better. */
    private static final int COST = 5;

    private final OperatorFiles files;
    private final Path realm;

    /** Of the WildFly that has this configuration directory. */
    Operators(Path configuration) {
        this.files = new OperatorFiles(configuration);
        this.realm = files.directory();
    }

    Operators(WildFlyHome wildFly) {
        this(wildFly.base().resolve("configuration"));
    }

    /** How the first operator signs in, if there is one. */
    static String hint(DataDirectory data) {
        Path password = data.resolve(FIRST_PASSWORD);
        return Files.exists(password) ? "  (operator " + FIRST + ", password in " + password + ")" : "";
    }

    /** While nobody could sign in, makes an administrator, whose password goes into the data directory. */
    void provideFirst(Settings settings, DataDirectory data) throws IOException {
        if (isEmpty() && settings.console().oidc().isEmpty()) {
            Password password = Password.forFile();
            DataDirectory.writeSecret(data.resolve(FIRST_PASSWORD), password.text() + "\n");
            set(FIRST, Role.ADMIN, password);
        }
    }

    /** Adds an operator, or gives one another role and password. */
    void set(String name, Role role, Password password) throws IOException {
        Path file = files.file(name);
        Files.createDirectories(
                realm, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        Path pending = realm.resolve(name + ".new");
        DataDirectory.writeSecret(pending, """
                <?xml version="1.0" encoding="UTF-8"?>
                <identity xmlns="urn:elytron:1.0">
                  <credentials><password format="crypt">%s</password></credentials>
                  <attributes>
                    <attribute name="Roles" value="gms-%s"/>
                    <attribute name="password-sha256" value="%s"/>
                  </attributes>
                </identity>
                """.formatted(
                        OpenBSDBCrypt.generate("2a", password.text().toCharArray(), random(16), COST),
                        role.title(),
                        password.digest()));
        // Root may do this for a server that runs as another user.
        Files.setOwner(realm, Files.getOwner(realm.resolveSibling(".")));
        Files.setOwner(pending, Files.getOwner(realm));
        Files.move(pending, file, StandardCopyOption.ATOMIC_MOVE);
    }

    Optional<Role> role(String name) {
        return files.find(Operator.requireName(name))
                .map(account -> account.operator().role());
    }

    void remove(String name) throws IOException {
        if (!Files.deleteIfExists(files.file(name))) {
            throw new Failure("There is no operator " + name + " in a file. For one in the database, give --database");
        }
    }

    private boolean isEmpty() throws IOException {
        if (!Files.isDirectory(realm)) {
            return true;
        }
        try (Stream<Path> all = Files.list(realm)) {
            return all.noneMatch(file -> file.toString().endsWith(".xml"));
        }
    }

    private static byte[] random(int length) {
        byte[] bytes = new byte[length];
        new SecureRandom().nextBytes(bytes);
        return bytes;
    }
}
