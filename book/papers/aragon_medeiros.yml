section-1:
  what: The New Keynesian Phillips curve, what weak instruments do to its estimates, and the earlier studies.
  see: phillips phillips-weak
  omitted: The survey of Brazilian estimates, since no result rests on it.
section-2:
  what: The hybrid curve of Galí and Gertler, and when instruments can identify it.
  see: phillips-sticky aragon_medeiros-rank
equation-1:
  what: The price level, as an average of old and new prices.
  same: phillips-level
equation-2:
  what: The new prices, as an average over the two kinds of firm.
  same: phillips-reset
equation-3:
  what: The price of a firm that looks ahead, as a sum over expected costs. The chapter writes the same sum one step at a time.
  same: phillips-forward
equation-4:
  what: The rule of thumb.
  same: phillips-reset
equation-5:
  what: The hybrid curve, followed by the formulas for its three coefficients.
  same: phillips-curve
  see: phillips-weights
  code: estimators.phillips.calvo:reduced_form
equation-6:
  what: The curve with next month's actual inflation in place of its expectation.
  same: phillips-rational
  code: estimators.phillips.model:HybridPhillipsCurve
equation-7:
  what: That curve in matrices, with its two endogenous regressors together.
  see: aragon_medeiros-rank
  code: estimators.phillips.gmm:linear_gmm
equation-8:
  what: The first stage, which regresses those two on the instruments.
  see: aragon_medeiros-rank
  code: estimators.phillips.first_stage:first_stage
equation-9:
  what: The regression of inflation itself on the instruments.
  see: aragon_medeiros-rank
equation-10:
  what: The link between those two regressions, from which the rank condition follows.
  see: aragon_medeiros-rank phillips-iv
equation-11:
  what: An example, in which the curve has no backward weight.
  see: phillips-rank
equation-12:
  what: Cost in that example, which depends on two lags.
  see: phillips-rank
equation-13:
  what: The example solved for inflation.
  see: phillips-rank
equation-14:
  what: The example's first stage.
  see: aragon_medeiros-rank
section-3:
  what: The two curves to be estimated, and the method.
  see: phillips-instruments phillips-test
section-3.1:
  what: The curve under rational expectations, and with the survey.
  see: phillips-instruments aragon_medeiros-survey
equation-15:
  what: The first curve to be estimated, which is (6) again.
  same: phillips-rational
  code: papers.aragon_medeiros.steps:estimate
equation-16:
  what: The second, with the survey's forecast as the expectation.
  see: aragon_medeiros-survey
  code: papers.aragon_medeiros.steps:estimate
section-3.2:
  what: The confidence set, found by inverting the Anderson-Rubin test over a grid.
  see: phillips-test phillips-set fig-map
  code: estimators.phillips.model:HybridPhillipsCurve.fit
equation-17:
  what: The curve's residual, as a function of $\theta$ and $\omega$.
  see: phillips-set
  code: estimators.phillips.surface:by_anderson_rubin
equation-18:
  what: The hypothesis that a candidate pair is the true one.
  see: phillips-test
equation-19:
  what: The regression of the candidate's residual on the instruments.
  see: phillips-test
  code: estimators.phillips.anderson_rubin:anderson_rubin
equation-20:
  what: The hypothesis that all of that regression's coefficients are zero.
  see: phillips-test
equation-21:
  what: The exact $F$ statistic for that hypothesis.
  same: phillips-f
  code: estimators.phillips.anderson_rubin:anderson_rubin
equation-22:
  what: The statistic that the paper uses, with its Newey-West covariance.
  same: phillips-gmm phillips-ar
  code: estimators.phillips.moments:Moments
equation-23:
  what: The estimate, which is the pair with the highest p-value.
  see: phillips-set
  code: estimators.phillips.model:HybridPhillipsCurve.fit
section-4:
  what: The data and the results. Our labour share is not quite the paper's, so all our numbers here are stand-ins. The tables' note says how they differ. PME is the monthly survey of employment, and Focus the survey of forecasters.
  see: phillips-found
section-4.1:
  what: The monthly series, from 2002 to 2015, and the instruments.
  see: phillips-data fig-data
  code: papers.aragon_medeiros.reading:variables
table-1:
  what: The sets of instruments. The paper adds X6 in the note to its Table 3.
  code: papers.aragon_medeiros.reading:instruments
section-4.2:
  what: The main estimates, under each kind of expectations.
  see: fig-tables aragon_medeiros-thumb
  code: papers.aragon_medeiros.study:AragonMedeiros._tables
table-2:
  what: The estimates under rational expectations, with 95% intervals in brackets. The duration is a price's average life, in months.
  see: fig-tables
  code: estimators.phillips.confidence:ConfidenceSet.intervals
table-3:
  what: The same with the survey. A highest p-value below 0.05, the paper's or ours, means an empty confidence set.
  see: fig-tables
  code: estimators.phillips.confidence:ConfidenceSet.intervals
section-4.3:
  what: Three checks, with two ways of removing a trend from cost, and with other commodity prices.
  see: aragon_medeiros-checks phillips-choices
table-4:
  what: Both curves, with a straight line removed from cost.
  code: papers.aragon_medeiros.study:AragonMedeiros._tables
table-5:
  what: Both curves, with a Hodrick-Prescott trend removed from cost and from output.
  code: papers.aragon_medeiros.study:AragonMedeiros._tables
table-6:
  what: The survey's curve, with the Commodity Research Bureau's (CRB) index of prices or the price of oil among the instruments, as changes over one, three or six months.
  code: papers.aragon_medeiros.study:AragonMedeiros._tables
section-5:
  what: The conclusions, and three extensions for later work.
  see: phillips-verdict scorecard
  code: papers.aragon_medeiros.study:AragonMedeiros.evidence
  omitted: The extensions, which the paper does not estimate either.
