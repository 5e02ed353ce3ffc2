package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.Map;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A request for a service or a procedure that the server does not have is refused by its name, and changes nothing. */
class UnservedRequestsTest extends QuickTest {
    private static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.";
    private static final String DATA_INFO = "application/vnd.3gpp.mcdata-info+xml";
    private static final String MCPTT = "xmlns:m='urn:3gpp:ns:mcpttPresInfo:1.0' ";
    private static final String ALIAS = "xmlns:x='urn:3gpp:ns:mcpttPresInfoFA:1.0' ";

    private String group;
    private Radio radio;

    @BeforeEach
    void affiliate() {
        group = groupOf(alice);
        radio = radio(alice).logOn();
        radio.publish(group).send().expect(200);
    }

    @AfterEach
    void nothingHasChanged() {
        assertThat(radio.groupsIn(radio.fetch(alice))).isEqualTo(Map.of(group, "affiliated"));
    }

    static Stream<Arguments> otherPidfs() {
        return Stream.of(
                arguments(
                        ALIAS,
                        "<x:functionalAlias functionalAliasID='sip:driver@example.com'/>",
                        "",
                        "functionalAlias"),
                arguments(ALIAS + MCPTT, "", "<x:p-id-fa>1</x:p-id-fa>", "p-id-fa"),
                arguments(ALIAS, "", "", "mcpttPresInfoFA"),
                arguments(ALIAS + MCPTT, "", "", "mcpttPresInfoFA"),
                arguments(
                        ALIAS + MCPTT,
                        "<m:affiliation group='sip:other@example.com'/><x:functionalAlias/>",
                        "",
                        "functionalAlias"),
                arguments(
                        "xmlns:x='urn:3gpp:ns:mcdataPresInfo:1.0'",
                        "<x:affiliation group='sip:g@example.com'/>",
                        "",
                        "mcdataPresInfo"),
                arguments("xmlns:x='urn:3gpp:ns:mcvideoPresInfo:1.0'", "", "<x:p-id>1</x:p-id>", "mcvideoPresInfo"),
                arguments(
                        "xmlns:x='urn:3gpp:ns:mcpttPresInfo:2.0'",
                        "<x:affiliation group='sip:g@example.com'/>",
                        "",
                        "2.0"),
                arguments(MCPTT, "<m:functionalAlias/>", "", "functionalAlias"),
                arguments(MCPTT, "<affiliation group='sip:g@example.com'/>", "", "affiliation"),
                arguments(MCPTT, "", "<m:affiliation group='sip:g@example.com'/>", "presence"),
                arguments(MCPTT + "xmlns:v='urn:example:vendor'", "<v:mood/>", "", "mood"),
                arguments("", "<basic>open</basic>", "", "basic"));
    }

    @ParameterizedTest
    @MethodSource("otherPidfs")
    void aPidfAboutAnythingElseDropsNoGroup(String namespaces, String status, String after, String named) {
        for (long seconds : new long[] {Radio.ENDLESS, 0}) {
            radio.publish()
                    .header("Expires", seconds)
                    .part(Radio.PIDF_TYPE, pidf(namespaces, status, after))
                    .send()
                    .expect(488, named);
        }
    }

    @Test
    void whatStandsBesideAnAffiliationIsPassedOver() {
        radio.publish(group)
                .part(Radio.PIDF_TYPE, pidf(MCPTT, "<basic>open</basic>", ""))
                .send()
                .expect(200);
        assertThat(radio.groupsIn(radio.fetch(alice))).isEmpty();

        radio.publish(group)
                .part(
                        Radio.PIDF_TYPE,
                        pidf(
                                MCPTT + ALIAS + "xmlns:v='urn:example:vendor'",
                                "<basic>open</basic><m:affiliation group='" + group + "'/><v:mood/>",
                                "<note>x</note>"))
                .send()
                .expect(200);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            P-Asserted-Service  | urn:urn-7:3gpp-service.ims.icsi.mcdata                            | MCData
            P-Asserted-Service  | URN:URN-7:3gpp-service.ims.icsi.mcdata.sds                        | MCData
            P-Preferred-Service | urn:urn-7:3gpp-service.ims.icsi.mcvideo                           | MCVideo
            P-Asserted-Service  | urn:urn-7:3gpp-service.ims.icsi.mmtel                             | mmtel
            P-Asserted-Service  | urn:urn-7:3gpp-service.ims.icsi.mcpttx                            | mcpttx
            Accept-Contact      | *;+g.3gpp.mcdata.sds;require;explicit                             | MCData
            a                   | *;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcvideo"  | MCVideo
            """)
    void anotherServiceIsKnownByItsIcsi(String header, String value, String named) {
        ending().forEach(request -> request.without("P-Asserted-Service")
                .header(header, value)
                .send()
                .expect(403, named));
    }

    @Test
    void anotherServiceIsKnownByItsInfoBody() {
        ending().forEach(request -> request.without(Request.INFO_TYPE)
                .part(DATA_INFO, "<mcdatainfo/>")
                .send()
                .expect(403, "MCData"));
        ending().forEach(request -> request.part("application/vnd.3gpp.mcvideo-info+xml", "<mcvideoinfo/>")
                .send()
                .expect(403, "MCVideo"));
    }

    @Test
    void anotherServiceIsKnownByItsContactIfNothingElseTells() {
        radio.settings()
                .header("Expires", 0)
                .header("Contact", "<sip:ue@127.0.0.1:1001>;+g.3gpp.mcdata")
                .without("P-Asserted-Service")
                .without(Request.INFO_TYPE)
                .send()
                .expect(403, "MCData");
    }

    @Test
    void anotherProcedureIsKnownByItsRequestType() {
        String info = Request.infoXml("mcptt-request-uri", alice)
                .replace(
                        "</mcptt-Params>",
                        "<anyExt><request-type>functional-alias-status-determination</request-type></anyExt></mcptt-Params>");

        ending().forEach(
                        request -> request.part(Request.INFO_TYPE, info).send().expect(488, "functional-alias-status"));
        radio.subscribe(radio.call(), alice)
                .info("mcptt-request-uri", alice, "req-type", "fa-user-status-determination")
                .send()
                .expect(488, "fa-user-status");
    }

    @Test
    void anotherBodyIsNotTakenForNone() {
        radio.publish()
                .without(Radio.PIDF_TYPE)
                .part("application/pidf-diff+xml", "<pidf-full/>")
                .send()
                .expect(415, "pidf-diff");
        radio.request(radio.call(), "PUBLISH")
                .header("Event", "poc-settings")
                .header("Expires", 0)
                .part("text/plain", "bye")
                .send()
                .expect(415, "text/plain");
        radio.settings()
                .header("Expires", 0)
                .part("application/poc-settings+xml", "<other/>")
                .send()
                .expect(400, "poc-settings");
        radio.recommend(alice, group)
                .without(Radio.COMMAND_TYPE)
                .part("application/vnd.3gpp.mcptt-regroup+xml", "<mcpttregroup/>")
                .send()
                .expect(415, "mcptt-regroup");
    }

    @Test
    void aSecondPidfIsNotPassedOver() {
        radio.publish()
                .part(Radio.PIDF_TYPE + ";charset=UTF-8", pidf(ALIAS, "<x:functionalAlias/>", ""))
                .send()
                .expect(400, "more than one");
    }

    @ParameterizedTest
    @ValueSource(strings = {DATA_INFO, Radio.PIDF_TYPE})
    void aPartThatGivesTheRequestItsMeaningIsNeverOptional(String type) {
        ending().forEach(request -> request.without(type)
                .part(type + "\r\nContent-Encoding: br\r\nContent-Disposition: render;handling=optional", "?")
                .send()
                .expect(415, "br"));
    }

    @Test
    void aLogOffOfAnotherUserIsNotTakenForTheOwn() {
        radio.settings()
                .header("Expires", 0)
                .info("mcptt-request-uri", bob)
                .send()
                .expect(404, "141");
    }

    @Test
    void groupDocumentsServeEveryService() {
        subscribe(call(alice))
                .header("P-Asserted-Service", ICSI + "mcdata")
                .token(token(alice))
                .resources("org.openmobilealliance.groups/global/byGroupID/" + group)
                .send()
                .expect(200);
        subscribe(call(alice))
                .part(DATA_INFO, "<mcdatainfo/>")
                .resources("org.openmobilealliance.groups/global/byGroupID/" + group)
                .send()
                .expect(403, "MCData");
    }

    /** A log-off, a de-affiliation, and the other requests of affiliation. */
    private Stream<Request> ending() {
        return Stream.of(
                radio.settings().header("Expires", 0),
                radio.publish(),
                radio.subscribe(radio.call(), alice),
                radio.recommend(alice, group));
    }

    private String pidf(String namespaces, String status, String after) {
        return "<presence xmlns='urn:ietf:params:xml:ns:pidf' " + namespaces + " entity='" + alice + "'><tuple id='"
                + radio.client() + "'><status>" + status + "</status></tuple>" + after + "</presence>";
    }
}
