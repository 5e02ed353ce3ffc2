package mcx.gms.group;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/** The MC services that a group offers, by their enablers (TS 24.481 7.2.2). */
public record Services(Set<String> enablers) {
    private static final QName SERVICE = GroupNames.omaExtension("service");

    /** Reads the {@code supported-services} below an element. */
    public static Services below(XmlElement parent) {
        return new Services(offers(parent).map(Services::enabler).collect(toSet()));
    }

    /** What a group lacks to offer MCPTT speech. Empty if it does offer that. */
    static Optional<String> lackForMcptt(XmlElement listService) {
        if (!listService.has(GroupNames.SUPPORTED_SERVICES)) {
            return Optional.of("it has no supported-services element that offers MCPTT speech");
        }
        List<XmlElement> mcptt = offers(listService)
                .filter(offer -> enabler(offer).equals(Vocabulary.FINAL.enabler))
                .toList();
        if (mcptt.isEmpty()) {
            return Optional.of("its supported-services has no service with the enabler " + Vocabulary.FINAL.enabler);
        }
        boolean speech = mcptt.stream()
                .flatMap(offer -> offer.children(GroupNames.omaExtension("group-media")).stream())
                .anyMatch(media -> media.has(GroupNames.groupInfo("mcptt-speech")));
        return speech
                ? Optional.empty()
                : Optional.of("the MCPTT service in its supported-services has no mcptt-speech in its group-media");
    }

    public Services inCommonWith(Services other) {
        return new Services(enablers.stream().filter(other.enablers::contains).collect(toSet()));
    }

    public boolean isEmpty() {
        return enablers.isEmpty();
    }

    public String toXml() {
        return enablers.stream()
                .sorted()
                .map(enabler -> "<service" + XmlText.attribute("enabler", enabler) + "/>")
                .collect(joining(
                        "",
                        "<supported-services xmlns=\"" + GroupNames.OMA_EXTENSIONS_NS + "\">",
                        "</supported-services>"));
    }

    private static Stream<XmlElement> offers(XmlElement parent) {
        return parent.children(GroupNames.SUPPORTED_SERVICES).stream()
                .flatMap(services -> services.children(SERVICE).stream());
    }

    private static String enabler(XmlElement offer) {
        String written = offer.attribute("enabler").orElse("");
        return written.equals(Vocabulary.DRAFT.enabler) ? Vocabulary.FINAL.enabler : written;
    }
}
