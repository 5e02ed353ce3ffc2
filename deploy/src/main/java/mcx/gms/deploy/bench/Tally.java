package mcx.gms.deploy.bench;

import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** What came of one spell of load. */
final class Tally {

    private final long start = System.nanoTime();
    private final Map<Outcome, Integer> counts = new EnumMap<>(Outcome.class);
    private long[] latencies = new long[1024];
    private long end = start;

    void record(Outcome ending, long started) {
        int count = counts.merge(ending, 1, Integer::sum);
        if (ending == Outcome.DONE) {
            end = System.nanoTime();
            latencies = count > latencies.length ? Arrays.copyOf(latencies, 2 * count) : latencies;
            latencies[count - 1] = end - started;
        }
    }

    int count(Outcome ending) {
        return counts.getOrDefault(ending, 0);
    }

    int total() {
        return count(Outcome.DONE) + count(Outcome.REFUSED) + count(Outcome.FAILED);
    }

    /** Operations done in a second, from the first request to the last that is done. So the wait for a lost one does not count. */
    double rate() {
        return count(Outcome.DONE) * 1e9 / Math.max(1, end - start);
    }

    long doneWithin(Duration limit) {
        return latencies().filter(nanos -> nanos <= limit.toNanos()).count();
    }

    /** Of the operations done, in milliseconds. */
    double p99() {
        return latencies()
                        .sorted()
                        .skip(count(Outcome.DONE) * 99L / 100)
                        .findFirst()
                        .orElse(0)
                / 1e6;
    }

    static double median(List<Tally> rounds, ToDoubleFunction<Tally> figure) {
        double[] sorted = rounds.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    private LongStream latencies() {
        return Arrays.stream(latencies, 0, count(Outcome.DONE));
    }
}
