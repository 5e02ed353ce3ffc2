package mcx.gms.deploy.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Compares what the server holds at rest before and after all kinds of work have taken turns. */
record Soak(Testbed testbed, Plan plan, Table table) {

    /** The server keeps past affiliation states for ten minutes. */
    private static final Duration LONGEST_REST = Duration.ofMinutes(12);

    private static final double TOLERANCE = 1.1;

    /** These grow until each document has all the versions that are kept. */
    private static final List<String> GROWING = List.of("document_version rows", "database MiB");

    private static final List<String> TRANSIENT =
            List.of("gms_sip_sessions", "gms_sip_transactions", "subscription rows", "change rows");
    private static final List<String> METRICS =
            List.of("base_memory_usedHeap_bytes", "base_thread_count", "gms_sip_sessions", "gms_sip_transactions");
    private static final List<String> TABLES = List.of(
            "document_version",
            "group_member",
            "change",
            "subscription",
            "subscription_topic",
            "affiliation",
            "publication",
            "user_status_revision",
            "errand");

    void run(LoadTarget gms) throws IOException, SQLException {
        // This fills the caches and the pools.
        plan.work().forEach(work -> new Plan(plan.work(), plan.warmUp(), 0, Duration.ZERO).measure(work.on(gms)));
        Map<String, Double> before = atRest(gms, false);
        List<Tally> rounds = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            for (Work work : plan.work()) {
                Workload workload = work.on(gms);
                rounds.add(workload.round(plan.round()));
                workload.clear();
            }
        }
        Map<String, Double> loaded = figures();
        Map<String, Double> after = atRest(gms, true);
        table.head("Figure", "At rest before", "As the load ends", "At rest after", "Back");
        before.forEach((name, value) -> {
            double now = requireNonNull(after.get(name));
            table.row(
                    name,
                    value,
                    requireNonNull(loaded.get(name)),
                    now,
                    GROWING.contains(name) ? "" : table.verdict(now <= value * TOLERANCE));
        });
        System.out.printf(
                "%n%d operations, %d failed%n",
                rounds.stream().mapToInt(Tally::total).sum(), table.failures(rounds));
    }

    private Map<String, Double> atRest(LoadTarget gms, boolean pastStatesToo) throws IOException, SQLException {
        long end = System.nanoTime() + LONGEST_REST.toNanos();
        while (System.nanoTime() < end && !isQuiet(figures(), pastStatesToo)) {
            long next = System.nanoTime() + Duration.ofSeconds(10).toNanos();
            gms.reactor.runUntil(() -> System.nanoTime() > next);
        }
        new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        String.valueOf(testbed.pid()),
                        "GC.run")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start()
                .onExit()
                .join();
        return figures();
    }

    private static boolean isQuiet(Map<String, Double> figures, boolean pastStatesToo) {
        return TRANSIENT.stream().allMatch(name -> requireNonNull(figures.get(name)) == 0)
                && (!pastStatesToo || requireNonNull(figures.get("user_status_revision rows")) <= Fleet.USERS);
    }

    private Map<String, Double> figures() throws IOException, SQLException {
        Map<String, Double> figures = new LinkedHashMap<>();
        try (InputStream metrics = URI.create("http://127.0.0.1:" + testbed.managementPort() + "/metrics")
                .toURL()
                .openConnection(Proxy.NO_PROXY)
                .getInputStream()) {
            new String(metrics.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(" ", 2))
                    .filter(pair -> METRICS.contains(pair[0]))
                    .forEach(pair -> figures.put(pair[0], Double.valueOf(pair[1])));
        }
        try (java.sql.Connection database = testbed.connect("postgres");
                Statement statement = database.createStatement()) {
            for (String name : TABLES) {
                figures.put(name + " rows", number(statement, "select count(*) from " + name));
            }
            figures.put("database MiB", number(statement, "select pg_database_size(current_database()) / 1048576"));
        }
        return figures;
    }

    private static double number(Statement statement, String query) throws SQLException {
        ResultSet row = statement.executeQuery(query);
        row.next();
        return row.getDouble(1);
    }
}
