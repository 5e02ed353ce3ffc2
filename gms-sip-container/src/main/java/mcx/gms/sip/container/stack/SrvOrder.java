package mcx.gms.sip.container.stack;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import org.xbill.DNS.SRVRecord;

/** The order of RFC 2782: by priority, and within one by lot, with chances in proportion to the weights. */
final class SrvOrder {
    /** Stands for a weight of 0, which has a very small chance beside others and an equal one among its kind. */
    private static final double LEAST_WEIGHT = 0.001;

    private record Lot(SRVRecord server, double time) {}

    private SrvOrder() {}

    /** Of exponentially distributed times, each is the shortest with a chance in proportion to its rate. */
    static List<SRVRecord> of(List<SRVRecord> servers, RandomGenerator random) {
        List<Lot> lots = new ArrayList<>();
        for (SRVRecord server : servers) {
            lots.add(new Lot(server, -Math.log(1 - random.nextDouble()) / Math.max(server.getWeight(), LEAST_WEIGHT)));
        }
        lots.sort(
                Comparator.comparingInt((Lot lot) -> lot.server().getPriority()).thenComparingDouble(Lot::time));
        return lots.stream().map(Lot::server).toList();
    }
}
