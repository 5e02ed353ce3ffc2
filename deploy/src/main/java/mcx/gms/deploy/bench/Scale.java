package mcx.gms.deploy.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The same work beside a tenth of the background groups and beside all of them, each after a restart. */
record Scale(Testbed testbed, Plan plan, Table table) {

    private static final int GROUPS = 100_000;

    private record Figures(Duration start, Map<String, List<Tally>> rounds) {}

    void run(LoadTarget gms) throws IOException, SQLException {
        Duration usual = testbed.restart();
        BackgroundGroups background = new BackgroundGroups(testbed);
        Figures tenth = measure(gms, background, GROUPS / 10);
        Figures full = measure(gms, background, GROUPS);
        table.head("Work", "At a tenth /s", "At full size /s", "Ratio", "Not done");
        tenth.rounds().forEach((title, small) -> {
            List<Tally> large = requireNonNull(full.rounds().get(title));
            double before = Tally.median(small, Tally::rate);
            double after = Tally.median(large, Tally::rate);
            table.row(title, before, after, after / before, table.undone(small) + table.undone(large));
        });
        System.out.printf(
                "%nReady after %d ms without ballast, %d ms at a tenth, %d ms at full size%n",
                usual.toMillis(), tenth.start().toMillis(), full.start().toMillis());
    }

    private Figures measure(LoadTarget gms, BackgroundGroups background, int groups) throws IOException, SQLException {
        System.out.println(background.growTo(groups));
        Duration start = testbed.restart();
        Map<String, List<Tally>> rounds = new LinkedHashMap<>();
        plan.work().forEach(work -> rounds.put(work.title, plan.measure(work.on(gms))));
        rounds.put("GET of any ballast document", plan.measure(background.reading(gms)));
        return new Figures(start, rounds);
    }
}
