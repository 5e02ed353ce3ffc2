package mcx.gms.group;

import java.util.List;
import java.util.Optional;
import mcx.gms.config.Glob;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** Who may create groups, and who has a claim to an ID that no group has. */
public interface GroupClaims {
    /** Anybody may create groups, and take any free ID. */
    GroupClaims NONE = new GroupClaims() {
        @Override
        public void checkCreator(McpttId writer) {}

        @Override
        public Optional<String> objection(GroupId id, McpttId writer) {
            return Optional.empty();
        }

        @Override
        public List<Glob> patternsFor(McpttId writer) {
            return List.of();
        }
    };

    /** Refuses a writer who may create no groups. */
    void checkCreator(McpttId writer);

    /** Why this writer may not take the ID. Empty if it may. */
    Optional<String> objection(GroupId id, McpttId writer);

    /** The patterns of the IDs that are meant for this writer's groups, if there are any. */
    List<Glob> patternsFor(McpttId writer);
}
