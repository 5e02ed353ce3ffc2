package mcx.gms.deploy.bench;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** This server and Kamailio take turns, round by round, so that a slow spell of the machine hits both. */
record Comparison(Plan plan, Table table) {

    void run(LoadTarget gms, LoadTarget peer) {
        peer.populate();
        table.head(
                "Work", "GMS /s", "p99 ms", "Kamailio /s", "p99 ms", "Ratio", "Ratio by round", "Target", "Not done");
        plan.work().forEach(work -> compare(work, work.on(gms), work.on(peer)));
    }

    private void compare(Work work, Workload ours, Workload theirs) {
        ours.warmUp(plan.warmUp());
        // It compiles nothing, so one round fills its caches.
        theirs.round(plan.round());
        List<Tally> our = new ArrayList<>();
        List<Tally> their = new ArrayList<>();
        DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
        for (int round = 0; round < plan.rounds(); round++) {
            our.add(ours.round(plan.round()));
            their.add(theirs.round(plan.round()));
            ratios.accept(our.get(round).rate() / their.get(round).rate());
        }
        ours.clear();
        theirs.clear();
        double rate = Tally.median(our, Tally::rate);
        double peerRate = Tally.median(their, Tally::rate);
        table.row(
                work.title,
                rate,
                Tally.median(our, Tally::p99),
                peerRate,
                Tally.median(their, Tally::p99),
                rate / peerRate,
                Table.text(ratios.getMin()) + " to " + Table.text(ratios.getMax()),
                work.target,
                table.undone(our) + ", " + table.undone(their));
    }
}
