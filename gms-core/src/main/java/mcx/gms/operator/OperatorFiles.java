package mcx.gms.operator;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.server.Tokens;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;

/** Reads the files of Elytron's realm {@code gms-operators}: the server-wide operators that one node has for itself. */
@Singleton
public final class OperatorFiles {
    private static final String SUFFIX = ".xml";
    private static final Pattern BCRYPT = Pattern.compile("\\$2[aby]\\$\\d\\d\\$[./A-Za-z0-9]{53}");

    private final Path directory;

    /** Those of the WildFly in which this runs. */
    @Inject
    public OperatorFiles() {
        this(Path.of(System.getProperty("jboss.server.config.dir", "configuration")));
    }

    /** Those of the WildFly that has this configuration directory. */
    public OperatorFiles(Path configuration) {
        this.directory = configuration.resolve("gms-operators");
    }

    public Path directory() {
        return directory;
    }

    public Path file(String name) {
        return directory.resolve(Operator.requireName(name) + SUFFIX);
    }

    /** By name. A file without a role is left out. */
    public List<Account> all() {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .filter(file -> file.endsWith(SUFFIX))
                    .map(file -> file.substring(0, file.length() - SUFFIX.length()))
                    .sorted()
                    .flatMap(name -> find(name).stream())
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Optional<Account> find(String name) {
        String text = text(name);
        return Role.highest(role -> text.contains('"' + role + '"'))
                .map(role -> new Account(
                        new Operator(name, role, Optional.empty()), Account.Source.FILE, Tokens.digest(text)));
    }

    /** The digest of the file's text, or of nothing where there is no such file, as in a realm of the carrier's own. */
    public String stamp(String name) {
        return Tokens.digest(text(name));
    }

    /** A cheap look at the digest that newer files have beside the hash. Only the realm's own check lets anybody in. */
    boolean expects(String name, Password password) {
        return text(name).contains(password.digest());
    }

    boolean holds(String name, Password password) {
        Matcher hash = BCRYPT.matcher(text(name));
        return hash.find()
                && OpenBSDBCrypt.checkPassword(hash.group(), password.text().toCharArray());
    }

    private String text(String name) {
        try {
            return Operator.isName(name) ? Files.readString(file(name)) : "";
        } catch (IOException absent) {
            return "";
        }
    }
}
