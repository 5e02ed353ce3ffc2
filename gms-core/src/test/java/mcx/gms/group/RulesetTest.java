package mcx.gms.group;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.stream.IntStream;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What rules cost. The work is counted in the bytes that a thread allocates, which do not depend on the machine's load. */
class RulesetTest {
    private static final QName ACTION = GroupNames.listService("join-handling");
    private static final McpttId ALICE = new McpttId("sip:alice@example.com");
    private static final Instant NOW = Instant.parse("2030-01-01T12:00:00Z");

    private static String rule(String conditions, boolean grants) {
        return "<cp:rule id='r'><cp:conditions>" + conditions + "</cp:conditions><cp:actions><join-handling>" + grants
                + "</join-handling></cp:actions></cp:rule>";
    }

    private static Ruleset ruleset(String rules) {
        return new Ruleset(XmlDocument.parse("""
                <list-service xmlns='urn:oma:xml:poc:list-service' xmlns:cp='urn:ietf:params:xml:ns:common-policy'
                    xmlns:ocp='urn:oma:xml:xdm:common-policy'><cp:ruleset>%s</cp:ruleset></list-service>""".formatted(rules)).root());
    }

    private static long allocatedBy(Runnable work) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    @Test
    void manyRulesForOtherIdentitiesTakeOnePass() {
        int count = 2000;
        Ruleset rules = ruleset(rule("<ocp:other-identity/>", true).repeat(count) + rule("<is-list-member/>", false));
        assertThat(rules.grants(ACTION, ALICE, false, NOW)).isTrue();

        assertThat(allocatedBy(
                        () -> assertThat(rules.grants(ACTION, ALICE, true, NOW)).isFalse()))
                .isLessThan(count * 1000L);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"<cp:identity>#</cp:identity>", "<cp:identity><cp:many domain='other'>#</cp:many></cp:identity>"
            })
    void anAnswerDoesNotReadTheNamedIdentitiesAgain(String condition) {
        String item = condition.contains("many") ? "except" : "one";
        Ruleset rules = ruleset(rule(
                condition.replace(
                        "#",
                        IntStream.range(0, 20_000)
                                .mapToObj(i -> "<cp:" + item + " id='sip:" + i + "@other'/>")
                                .collect(joining())),
                true));
        McpttId last = new McpttId("sip:19999@other");
        assertThat(rules.grants(ACTION, last, false, NOW)).isEqualTo(item.equals("one"));

        assertThat(allocatedBy(() -> rules.grants(ACTION, last, false, NOW))).isLessThan(100_000);
    }

    @Test
    void aTimeIsReadToTheNanosecond() {
        String zeros = "0".repeat(50_000);
        Ruleset rules = ruleset(rule(
                "<cp:validity><cp:from>2030-01-01T11:59:59.9" + zeros + "1Z</cp:from><cp:until>2030-01-01T13:00:00.1"
                        + zeros + "1+01:00</cp:until></cp:validity>",
                true));

        assertThat(rules.grants(ACTION, ALICE, false, NOW)).isTrue();
        assertThat(allocatedBy(() -> assertThat(rules.grants(ACTION, ALICE, false, NOW.plusSeconds(1)))
                        .isFalse()))
                .isLessThan(50_000);
    }
}
