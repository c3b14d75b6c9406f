/- Which of these exercises need classical reasoning? -/
variable (p q : Prop)

def stable (a : Prop) : Prop := ¬¬a → a

theorem contrapose (h : p → q) : ¬q → ¬p := fun nq hp => nq (h hp)

theorem not_and_split : ¬(p ∧ q) → ¬p ∨ ¬q := by
  sorry

theorem not_stable : stable (¬p) := by
  sorry

theorem by_cases [Decidable p] : stable p := by
  sorry
