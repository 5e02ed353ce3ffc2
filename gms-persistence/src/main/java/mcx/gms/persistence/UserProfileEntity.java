package mcx.gms.persistence;

import static java.util.stream.Collectors.toSet;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.OptionalInt;
import java.util.stream.Stream;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.user.Compatibility;
import mcx.gms.user.UserProfile;
import org.jspecify.annotations.Nullable;

/** A user's profile. */
@Entity
@Table(name = "user_profile")
class UserProfileEntity {

    @Id
    @Column(name = "mcptt_id")
    private String id;

    @Column(name = "allow_request_affiliated_groups")
    private boolean seesAffiliations;

    @Column(name = "allow_request_to_affiliate_other_users")
    private boolean affiliatesOthers;

    @Column(name = "allow_recommend_to_affiliate_other_users")
    private boolean recommendsAffiliation;

    @Column(name = "allow_regroup")
    private boolean regroups;

    @Column(name = "calls_barred")
    private boolean callsBarred;

    @Column(name = "max_affiliations")
    private @Nullable Integer maxAffiliations;

    @Column(name = "implicit_affiliations")
    private String[] implicitAffiliations;

    private String name;

    private String compatibility;

    UserProfileEntity() {}

    /** Operators write these rows, so a group that is no URI is passed over and does not lock the user out. */
    UserProfile profile() {
        return new UserProfile(
                new McpttId(id),
                Stream.of(UserProfile.Right.values()).filter(this::has).collect(toSet()),
                callsBarred,
                maxAffiliations == null ? OptionalInt.empty() : OptionalInt.of(maxAffiliations),
                Stream.of(implicitAffiliations)
                        .flatMap(group -> GroupId.tryParse(String.valueOf(group)).stream())
                        .toList(),
                name,
                Compatibility.named(compatibility).orElseThrow());
    }

    private boolean has(UserProfile.Right right) {
        return switch (right) {
            case SEE_AFFILIATIONS -> seesAffiliations;
            case AFFILIATE_OTHERS -> affiliatesOthers;
            case RECOMMEND_AFFILIATION -> recommendsAffiliation;
            case REGROUP -> regroups;
        };
    }
}
