package mcx.gms.sip.call;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.call.Checks;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.sip.servlet.SipRequest;
import mcx.gms.xcapdiff.ResourceList;
import mcx.gms.xml.XmlElement;

/**
 * Refuses a request that asks for more than a plain broadcast, and would otherwise be taken for one, for a pre-established
 * session or for a refresh. Releases differ in what they put into {@code anyExt}, so a parameter counts at any depth.
 */
final class UnservedFeatures {
    /** They ask for something unless they are false. */
    private static final Set<String> PARAMETERS = Set.of(
            "emergency-ind",
            "imminentperil-ind",
            "alert-ind",
            "adhoc-emergency-ind",
            "adhoc-alert-ind",
            "ambient-listening-type",
            "call-to-functional-alias-ind",
            "called-functional-alias-URI",
            "call-participants-criterias",
            "call-transfer-ind",
            "call-forwarding-ind",
            "request-type");

    /** They take over or join another dialog (RFC 3891, RFC 3911). */
    private static final List<String> HEADERS = List.of("Replaces", "Join");

    private final SipRequest request;
    private final List<XmlElement> parameters;

    UnservedFeatures(SipRequest request, int xmlDepth) {
        this.request = request;
        parameters = request.parts().xml(McpttInfo.MEDIA_TYPE, xmlDepth).stream()
                .flatMap(xml -> withDescendants(xml.root()))
                .toList();
    }

    void refuse() {
        for (XmlElement parameter : parameters) {
            if (PARAMETERS.contains(parameter.name().getLocalPart()) && !isFalse(parameter)) {
                throw Checks.notOffered("calls with " + parameter.name().getLocalPart());
            }
        }
        for (String header : HEADERS) {
            if (request.value(header).isPresent()) {
                throw Checks.notOffered("calls with the header " + header);
            }
        }
        if (request.parts().of(ResourceList.MEDIA_TYPE).isPresent()) {
            throw Checks.notOffered("calls to a list of users");
        }
    }

    /** In a dialog, a broadcast cannot become an ordinary group call. */
    void refuseEndOfBroadcast() {
        if (parameters.stream()
                .anyMatch(parameter -> parameter.name().getLocalPart().equals("broadcast-ind") && isFalse(parameter))) {
            throw Checks.notOffered("group calls without broadcast-ind");
        }
    }

    private static boolean isFalse(XmlElement parameter) {
        return withDescendants(parameter).allMatch(element -> element.text().matches("(?i)false|0|"));
    }

    private static Stream<XmlElement> withDescendants(XmlElement element) {
        return Stream.concat(
                Stream.of(element), element.children().stream().flatMap(UnservedFeatures::withDescendants));
    }
}
