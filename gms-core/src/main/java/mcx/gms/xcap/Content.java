package mcx.gms.xcap;

import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;

/** One version of a document, as its application usage understands it. Immutable. */
public interface Content {

    XmlDocument xml();

    /** The group ID under which the document can be found too. */
    default Optional<GroupId> groupId() {
        return Optional.empty();
    }

    /** The name by which people know it, or the empty string. */
    default String title() {
        return "";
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
