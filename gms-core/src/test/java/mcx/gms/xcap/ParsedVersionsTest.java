package mcx.gms.xcap;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.namespace.QName;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openjdk.jol.info.GraphLayout;

/** The weight of a cached version, against the heap that it is measured to take. */
class ParsedVersionsTest {
    private static final int COPIES = 500;
    private static final GroupUsage USAGE = new GroupUsage(
            Settings.of(Map.of()), selector -> Optional.empty(), (user, groups) -> false, Clock.systemUTC());

    static {
        // Without it JOL cannot look into records and lambdas.
        System.setProperty("jol.magicFieldOffset", "true");
        System.setProperty("jol.skipHotspotSAAttach", "true");
        System.setProperty("jol.skipDynamicAttach", "true");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            list       | <entry uri="sip:radio#@example.com"><x:name>Radio #</x:name><gi:user-priority>7</gi:user-priority></entry>
            list       | <entry uri="sip:#@a"/>
            list       | <entry uri="SIP:#@A"><gi:mcvideo-mcvideo-id uri="tel:+1#"/></entry>
            x:a        | <a/>
            x:a        | <a>ł</a>
            x:a        | <a#/>
            x:a        | <a/><x:a/>
            x:a        | <a><a><a/></a></a>
            x:a        | <a b="" c="" d=""/>
            x:a        | <a><a uri="#"/></a>
            x:a        | <a xmlns:p#="urn:#"/>
            cp:ruleset | <cp:rule id="r#"><cp:conditions><cp:identity><cp:one id="sip:#@a"/><cp:many/></cp:identity></cp:conditions></cp:rule>
            cp:ruleset | <cp:rule id="r#"><cp:conditions><cp:identity><cp:many/><cp:many/><cp:many/><cp:many/></cp:identity></cp:conditions></cp:rule>
            """)
    void aVersionWeighsAboutWhatItHolds(String parent, String child) {
        Group group = USAGE.open(XmlDocument.parse(IntStream.range(0, COPIES)
                .mapToObj(i -> child.replace("#", String.valueOf(i)))
                .collect(joining(
                        "",
                        "<group xmlns='urn:oma:xml:poc:list-service' xmlns:x='urn:x' xmlns:gi='urn:3gpp:ns:mcpttGroupInfo:1.0'"
                                + " xmlns:cp='urn:ietf:params:xml:ns:common-policy'><list-service uri='sip:g@a'><"
                                + parent + ">",
                        "</" + parent + "></list-service></group>"))));
        group.grants(new McpttId("sip:reader@a"), new QName("action"), Instant.EPOCH);
        index(group.xml().root());

        double held = GraphLayout.parseInstance(group).totalSize();

        assertThat(ParsedVersions.kibibytes(group) * 1024 / held).isBetween(0.85, 2.5);
    }

    /** As selectors with {@code [@uri=...]} would. */
    private static void index(XmlElement element) {
        element.childrenByUri(USAGE::uriKey);
        element.children().forEach(ParsedVersionsTest::index);
    }
}
