package mcx.gms.sip.container.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Name;
import org.xbill.DNS.SRVRecord;

/** RFC 2782. */
class SrvOrderTest {
    private final Random random = new Random(3263);

    @ParameterizedTest
    @CsvSource({"30, 10, 0.75", "0, 0, 0.5", "0, 1, 0", "65535, 65535, 0.5"})
    void aServerComesFirstInProportionToItsWeightAndAStandbyNever(int weight, int otherWeight, double share) {
        SRVRecord server = server(1, weight, 1);
        SRVRecord standby = server(2, 65_535, 3);
        List<SRVRecord> all = List.of(standby, server, server(1, otherWeight, 2));

        List<List<SRVRecord>> orders =
                Stream.generate(() -> SrvOrder.of(all, random)).limit(4000).toList();

        assertThat(orders).allMatch(order -> order.size() == 3 && order.indexOf(standby) == 2);
        assertThat(orders.stream().filter(order -> order.indexOf(server) == 0).count() / 4000.0)
                .isCloseTo(share, within(0.03));
    }

    private static SRVRecord server(int priority, int weight, int port) {
        return new SRVRecord(Name.root, DClass.IN, 60, priority, weight, port, Name.root);
    }
}
