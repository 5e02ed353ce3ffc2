package mcx.gms.configuration;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.DocumentHead;

/** What user profiles are made of beside the users' records, and how their changes become known. Writes join the running transaction. */
public interface ProfileStore {
    /** With a user's ID after it, the topic of that user's configuration. The database's triggers use it too. */
    String USER_TOPIC = "configuration of ";

    /** The topic of everybody's configuration. */
    String COMMON_TOPIC = "configuration";

    /**
     * A group as a profile lists it.
     *
     * @param title its display name, or the empty string
     */
    record Entry(GroupId id, String title) {}

    /** A text that is never the same again once something has changed that the user's configuration shows. It may change without that too. */
    String stamp(McpttId user);

    /**
     * The groups of which the user is a member, the owner or a named reader, and the temporary groups that a membership leads to. No owner can
     * crowd out another: after those of the first owners come each owner's oldest group, then each one's second, and so on.
     */
    List<Entry> groups(McpttId user, Set<McpttId> firstOwners, int limit);

    void setNamedReaders(DocumentHead group, Set<McpttId> readers);

    void setConstituents(DocumentHead group, List<GroupId> constituents);

    /** Tells that these users' configuration may have changed. */
    void changed(Collection<McpttId> users);

    /** The same for all whose profile lists the group, at a cost to the writer that does not grow with their number. */
    void changedForReadersOf(GroupId group);

    /**
     * Records the digest of the settings that a starting node has, and tells everybody's watchers if the settings have lately been
     * others. Each start does so for a while, since nodes with the old settings may have served the watchers until then.
     */
    void settingsInUse(String digest, Instant now, Duration rollOut);

    /** The next groups in the order of their documents' numbers. */
    List<DocumentHead> groupsAfter(long document, int limit);

    void setTitle(DocumentHead group, String title);
}
