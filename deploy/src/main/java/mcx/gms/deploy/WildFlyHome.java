package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.wildfly.core.launcher.CliCommandBuilder;

/**
 * The files of a WildFly that is not running.
 *
 * @param base the directory of one standalone server
 */
record WildFlyHome(Path home, Path base, String configurationName) {
    WildFlyHome(Path home) {
        this(home, home.resolve("standalone"), "standalone.xml");
    }

    Path configuration() {
        return base.resolve("configuration").resolve(configurationName);
    }

    /** Another application's socket binding that has this port, plainly or as the default of an expression. */
    Optional<String> bindingOn(int port) throws IOException {
        Pattern binding = Pattern.compile(
                "<socket-binding (?=[^>]*name=\"(?!gms-)([^\"]+))[^>]* ?\\bport=\"(\\$\\{[^\"]*:)?" + port + "}?\"");
        return binding.matcher(Files.readString(configuration(), ISO_8859_1))
                .results()
                .map(found -> found.group(1))
                .findFirst();
    }

    /** The shipped scripts as one, with this one last. */
    static String script(String last) throws IOException {
        StringBuilder script = new StringBuilder();
        for (String name : List.of("gms.cli", "console.cli", last)) {
            script.append(Files.readString(Archives.shipped(name)));
        }
        return script.toString();
    }

    /** Puts the database driver and the EAR in place. Returns whether they were not yet. */
    boolean copyFiles() throws IOException {
        Path driver = Files.createDirectories(home.resolve("modules/mcx/gms/postgresql/main"));
        boolean jar = copy("postgresql.jar", driver.resolve("postgresql.jar"));
        boolean module = copy("postgresql-module.xml", driver.resolve("module.xml"));
        boolean ear = copy("gms-ear.ear", base.resolve("gms.ear"));
        return jar || module || ear;
    }

    /**
     * Lists the settings and runs the script, if there is one. The work is done on a copy, so the configuration changes
     * wholly or not at all. Returns whether it has changed.
     */
    boolean configure(
            ListedSettings settings, Optional<String> script, Map<String, String> environment, ChildProcesses children)
            throws IOException {
        Path configuration = configuration().toRealPath();
        Path pending = configuration().resolveSibling("gms-pending.xml");
        Path listed = configuration().resolveSibling(configurationName + ".gms-listed");
        try {
            Files.copy(configuration, pending, StandardCopyOption.REPLACE_EXISTING, StandardCopyOption.COPY_ATTRIBUTES);
            settings.writeInto(pending, Files.exists(listed) ? SettingsFiles.read(listed) : Map.of());
            if (script.isPresent()) {
                run(script.get(), pending, environment, children);
            }
            boolean changed = replace(configuration, pending);
            SettingsFiles.write(
                    listed,
                    settings.values(),
                    "What gms has listed in " + configurationName + ". Any other value there is an operator's.");
            return changed;
        } finally {
            Files.deleteIfExists(pending);
        }
    }

    private void run(String script, Path configuration, Map<String, String> environment, ChildProcesses children)
            throws IOException {
        Path file = Files.writeString(
                configuration.resolveSibling("gms-pending.cli"),
                "embed-server --server-config=" + configuration.getFileName() + "\n" + script);
        ProcessBuilder cli = new ProcessBuilder(CliCommandBuilder.asModularLauncher(home)
                .addJavaOptions("-XX:TieredStopAtLevel=1", "-Djboss.server.base.dir=" + base)
                .setScriptFile(file)
                .build());
        cli.environment().putAll(environment);
        cli.environment().put("JBOSS_HOME", home.toString());
        try {
            children.run("Configuring WildFly", cli);
        } finally {
            Files.delete(file);
        }
    }

    private static boolean copy(String shipped, Path target) throws IOException {
        return replace(target, Archives.shipped(shipped));
    }

    /** In one step, and keeping the file's permissions. Another server may have the old file open. */
    private static boolean replace(Path target, Path source) throws IOException {
        boolean exists = Files.exists(target);
        if (exists && Files.mismatch(source, target) < 0) {
            return false;
        }
        Path temporary = Files.copy(
                source, target.resolveSibling(target.getFileName() + ".new"), StandardCopyOption.REPLACE_EXISTING);
        try (FileChannel copied = FileChannel.open(temporary)) {
            copied.force(true);
        }
        if (exists) {
            Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
        }
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        return true;
    }
}
