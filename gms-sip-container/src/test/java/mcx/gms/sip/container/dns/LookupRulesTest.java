package mcx.gms.sip.container.dns;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Which names are asked for, and how long an answer is kept. */
class LookupRulesTest {
    @ParameterizedTest
    @CsvSource({"cscf, cscf.ims.test. cscf.", "cscf.core, cscf.core. cscf.core.ims.test.", "cscf., cscf."})
    void aShortNameIsLookedForInTheSearchPathFirst(String name, String asked) {
        assertThat(NameServers.fullNames(
                        Name.fromConstantString(name), List.of(Name.fromConstantString("ims.test.")), 1))
                .map(Name::toString)
                .containsExactly(asked.split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "300 A 192.0.2.1, 300",
        "0 A 192.0.2.1, 1",
        "86400 A 192.0.2.1, 3600",
        "20 CNAME b.; 300 A 192.0.2.1, 20",
        "300 SOA a. b. 1 2 3 4 45, 45",
        "30 SOA a. b. 1 2 3 4 45, 30",
        "300 CNAME b., 10"
    })
    void anAnswerLastsAsLongAsItsShortestRecord(String records, long seconds) throws IOException {
        Message response = new Message();
        for (String line : records.split("; ", -1)) {
            String[] field = line.split(" ", 3);
            response.addRecord(
                    Record.fromString(
                            Name.root, Type.value(field[1]), DClass.IN, Long.parseLong(field[0]), field[2], Name.root),
                    field[1].equals("SOA") ? Section.AUTHORITY : Section.ANSWER);
        }

        assertThat(Answer.of(response, Type.A).lifetime()).hasSeconds(seconds);
    }
}
