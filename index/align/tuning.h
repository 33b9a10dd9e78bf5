#ifndef REPRISE_INDEX_ALIGN_TUNING_H_
#define REPRISE_INDEX_ALIGN_TUNING_H_
namespace reprise {
inline constexpr float kRunWords = 18;
inline constexpr float kMatchGain = 5;
inline constexpr float kSourceCountCost = 0.7;
inline constexpr float kQueryCountCost = 0.5;
inline constexpr float kLeastGain = 1;
inline constexpr float kContextGain = 1;
inline constexpr float kUsualTerms = 1000;
inline constexpr float kSkipCost = 0.6;
inline constexpr float kDistanceCost = 1.3;
inline constexpr float kShiftCost = 0.5;
inline constexpr float kBackCost = 0.5;
inline constexpr float kJumpCost = 8;
inline constexpr float kStartCost = 20;
inline constexpr float kLongestSkip = 16;
inline constexpr float kPassageEvidence = 45;
inline constexpr float kSourceGap = 20;
inline constexpr float kClusterEvidence = 12;
inline constexpr float kSummaryCluster = 40;
inline constexpr float kSummaryEvidence = 62;
inline constexpr float kEditEvidence = 15;
inline constexpr float kOwnWords = 12;
inline constexpr float kSentenceBonus = 20;
inline constexpr float kLineBonus = 14;
inline constexpr float kWeakBonus = 8;
inline constexpr float kParagraphBonus = 25;
inline constexpr float kTrimCost = 1;
inline constexpr float kUsualTermPairs = 1e7;
inline constexpr float kLongRunWords = 35;
inline constexpr float kRevisitTerms = 8;
inline constexpr float kReachCost = 1.5;
inline constexpr float kSummaryShare = 0.8;
inline constexpr float kSizeCost = 2;
inline constexpr float kLeastEvidence = 20;
inline constexpr float kShortTextEvidence = 4;
inline constexpr float kX1 = 0;
inline constexpr float kX2 = 0;
inline constexpr float kX3 = 0;
inline constexpr float kX4 = 0;
}  // namespace reprise
#endif
