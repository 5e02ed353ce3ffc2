/**
 * Service authorisation and affiliation (TS 24.379 7.3 and 9). Its classes have five roles.
 *
 * <ul>
 *   <li>Logging on (7.3): {@code ServiceAuthorisation}, {@code Logons}.
 *   <li>The participating function, which serves users (9.2.2.2): {@code ParticipatingFunction}, {@code NegotiatedMode} and
 *       an operator's {@code Interventions} take requests. {@code AffiliationRequests} works out the next {@code UserStatus},
 *       with its {@code Affiliation}s, and {@code UserStatusWriter} puts it into the {@code StatusStore}. A PUBLISH's entity
 *       tag is a {@code Publication} in the {@code PublicationStore}.
 *   <li>The same function towards a partner's group (9.2.2.2.6, 9.2.2.2.7): {@code PartnerGroups},
 *       {@code PartnerAffiliation}, {@code PartnerDeadline}.
 *   <li>The controlling function, which owns groups (9.2.2.3): {@code ControllingFunction}, {@code GroupAffiliations},
 *       {@code Attendee}, {@code AttendeeStore}.
 *   <li>Subscriptions to either function: {@code PresenceEvents}, {@code PresenceWatch}, {@code TupleFilter},
 *       {@code UserReports}, {@code GroupReports}, {@code Revision}, {@code RevisionSweeper}, and the body {@code Pidf}.
 * </ul>
 */
@NullMarked
package mcx.gms.affiliation;

import org.jspecify.annotations.NullMarked;
