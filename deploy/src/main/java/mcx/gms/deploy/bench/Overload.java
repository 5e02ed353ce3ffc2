package mcx.gms.deploy.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Finds the peak rate of each kind of work, offers three times that, and counts what is still done in time. */
record Overload(Plan plan, Table table) {

    private static final int FACTOR = 3;
    private static final Duration IN_TIME = Duration.ofSeconds(2);

    void run(LoadTarget gms) {
        table.head("Work", "Peak /s", "Offered, x peak", "Goodput /s", "% of peak", "p99 ms", "Refused /s", "Failed");
        for (Work work : plan.work()) {
            // One change is one request, however many watch.
            if (work != Work.FANOUT) {
                flood(work, (Workload.Stream) work.on(gms));
            }
        }
    }

    private void flood(Work work, Workload.Stream stream) {
        stream.warmUp(plan.warmUp());
        stream.flood(plan.round(), FACTOR * stream.round(plan.round()).rate());
        List<Tally> peaks = new ArrayList<>();
        List<Tally> floods = new ArrayList<>();
        for (int round = 0; round < plan.rounds(); round++) {
            peaks.add(stream.round(plan.round()));
            floods.add(stream.flood(plan.round(), FACTOR * peaks.get(round).rate()));
        }
        stream.clear();
        double peak = Tally.median(peaks, Tally::rate);
        double goodput = Tally.median(
                floods, flood -> flood.rate() * flood.doneWithin(IN_TIME) / Math.max(1, flood.count(Outcome.DONE)));
        double seconds = plan.round().toMillis() / 1e3;
        table.row(
                work.title,
                peak,
                Tally.median(floods, Tally::total) / seconds / peak,
                goodput,
                100 * goodput / peak,
                Tally.median(floods, Tally::p99),
                Tally.median(floods, flood -> flood.count(Outcome.REFUSED)) / seconds,
                table.failures(floods));
    }
}
