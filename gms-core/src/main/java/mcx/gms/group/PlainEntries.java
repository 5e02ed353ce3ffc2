package mcx.gms.group;

import java.net.URI;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;

/**
 * Finds the member entries that are written in the usual way, which the schema is sure to accept. They are most of a
 * document, and checking them here costs a tenth of what the validator takes. Any other entry is left to the validator.
 */
final class PlainEntries {

    private static final QName URI = new QName("uri");
    private static final QName LANGUAGE = new QName(XMLConstants.XML_NS_URI, "lang");

    private static final QName PARTICIPANT_TYPE = GroupNames.groupInfo("participant-type");
    private static final Pattern LANGUAGE_TAG = Pattern.compile("[a-zA-Z]{2,3}(-[a-zA-Z]{2})?");
    private static final Pattern PRIORITY = Pattern.compile("[0-9]{1,3}");

    private PlainEntries() {}

    /** Leaving these out of the text does not change whether the document is valid. */
    static List<XmlElement> of(XmlDocument xml) {
        return xml
                .root()
                .child(GroupNames.listService("list-service"))
                .flatMap(service -> service.child(GroupNames.LIST))
                .stream()
                .flatMap(list -> list.children(GroupNames.ENTRY).stream())
                .filter(entry -> isPlain(xml, entry))
                .toList();
    }

    private static boolean isPlain(XmlDocument xml, XmlElement entry) {
        int end = entry.content().start();
        for (XmlElement child : entry.children()) {
            boolean first = end == entry.content().start();
            if (xml.spaceBefore(child.span().start()).start() != end
                    || !child.children().isEmpty()
                    || !((first && isName(child)) || isDetail(child))) {
                return false;
            }
            end = child.span().end();
        }
        return xml.spaceBefore(entry.content().end()).start() == end
                && entry.attributes().size() == 1
                && entry.attribute(URI).filter(McpttId::isPlain).isPresent();
    }

    private static boolean isName(XmlElement child) {
        return child.is(GroupNames.MEMBER_NAME)
                && (child.attributes().isEmpty()
                        || (child.attributes().size() == 1
                                && child.attribute(LANGUAGE)
                                        .filter(LANGUAGE_TAG.asMatchPredicate())
                                        .isPresent()));
    }

    private static boolean isDetail(XmlElement child) {
        return child.attributes().isEmpty()
                && (child.is(PARTICIPANT_TYPE)
                        || (child.is(GroupNames.USER_PRIORITY)
                                && PRIORITY.matcher(child.text()).matches())
                        || (child.is(Vocabulary.FINAL.required) && child.isEmptyTag()));
    }
}
