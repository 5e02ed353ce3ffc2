package mcx.gms.xcap;

import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;

/** One version of a document, as its application usage understands it. Immutable. */
public interface Content {

    int MAX_SHORT_TITLE = 128;

    XmlDocument xml();

    /** The group ID under which the document can be found too. */
    default Optional<GroupId> groupId() {
        return Optional.empty();
    }

    /** The name by which people know it, or the empty string. */
    default String title() {
        return "";
    }

    /** The start of the title, as lists show it. */
    default String shortTitle() {
        String title = title();
        return title.substring(
                0, title.offsetByCodePoints(0, Math.min(MAX_SHORT_TITLE, title.codePointCount(0, title.length()))));
    }

    /** What its writer should know although it is valid, as a sentence in ASCII without quotes. */
    default Optional<String> warning() {
        return Optional.empty();
    }

    /** The users whom the document names as its members. */
    default Set<McpttId> members() {
        return Set.of();
    }
}
