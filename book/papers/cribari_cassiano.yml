section-1:
  what: Brazil's shock plans, the idea of inertial inflation, and the earlier estimates of it.
  see: persistence
section-2:
  what: Inertia as the long-run effect of a shock, which is complete in a random walk and nil in a stationary series.
  see: persistence-extremes
section-3:
  what: The variance ratio and its two classical estimators. Between the numbered equations come their bias and their standard error.
  see: persistence-estimating persistence-se
  code: estimators.persistence.ratios:variance_ratios
equation-1:
  what: The variance ratio at a given horizon.
  same: persistence-ratio
equation-2:
  what: The estimator V2, from sums of the demeaned changes.
  same: persistence-q
  code: estimators.persistence.kernels:six_measures
equation-3:
  what: The ratio as a weighted sum of the changes' autocorrelations.
  same: persistence-autocorrelations
equation-4:
  what: The estimator V1, from the sample autocorrelations. Our formula includes the correction for bias, which the paper gives in words.
  same: persistence-v1
  code: estimators.persistence.kernels:six_measures
section-4:
  what: The four robust measures, which are R1 and R2 on ranks, and S1 and S2 on signs.
  see: persistence-robust persistence-r1 persistence-s2 persistence-slip
  code: estimators.persistence.kernels:six_measures
section-5:
  what: The design of the simulations, with three processes and four kinds of shock, clean or spoiled by an outlier or by plans.
  see: persistence-truth cribari_cassiano-shocks
  code: estimators.persistence.simulation:Design estimators.persistence.simulation:simulate_variance_ratios
section-5a:
  what: The results for white noise, where a good measure falls toward zero.
  see: fig-truth persistence-floor
table-1:
  what: The mean of each measure at the horizon $k$ for white noise, clean, with an outlier, and with three plans. Both sets of numbers are simulated, so a match allows for their noise, which is larger in some cells than in others.
  see: fig-permutation
  code: papers.cribari_cassiano.entries:entries
section-5b:
  what: The results for a random walk with drift, where a good measure stays at one.
  see: persistence-fooled persistence-drift
table-2:
  what: The means for the clean random walk, with normal shocks and with skewed exponential ones.
  see: fig-truth
  code: papers.cribari_cassiano.entries:entries
table-3:
  what: The same with one outlier, which takes V1 and V2 down to the values of white noise.
  see: persistence-freeze
  code: papers.cribari_cassiano.entries:entries
table-4:
  what: The same with three plans.
  see: persistence-freeze
  code: papers.cribari_cassiano.entries:simulate_with_shuffled_ties
section-5c:
  what: The results for an ARIMA in which a shock grows by half, and the link between the ratio and the long-run effect $A(1)$.
  see: persistence-sum persistence-arima
  code: estimators.persistence.arima:campbell_mankiw
table-5:
  what: The means for that ARIMA, whose true ratio tends to 1.8.
  see: fig-truth
  code: papers.cribari_cassiano.entries:entries
section-6:
  what: The six measures for Brazil's IGP-DI, over the whole sample and five parts of it.
  see: persistence-data tab-samples persistence-found
  code: papers.cribari_cassiano.steps:estimate
figure-1:
  what: Brazil's monthly inflation from 1944 to 2003.
  see: fig-history
table-6:
  what: The six measures in each sample. BR1 is 1944–2003, BR2 is 1944–85, BR3 is 1980–89 and BR4 is 1980–93. BR5 and BR6 run to 2003, from January and from August 1994. The paper's headline is the last row of BR1.
  see: fig-brazil
  code: papers.cribari_cassiano.study:CribariCassiano._tables papers.cribari_cassiano.entries:as_the_paper_computed
section-7:
  what: The same measures for Chile, Argentina and Mexico.
  see: cribari_cassiano-countries
  code: papers.cribari_cassiano.countries:neighbours
figure-2:
  what: Chile's monthly inflation.
  code: papers.cribari_cassiano.samples:inflation
figure-3:
  what: Argentina's monthly inflation.
  code: papers.cribari_cassiano.samples:inflation
figure-4:
  what: Mexico's monthly inflation.
  code: papers.cribari_cassiano.samples:inflation
table-7:
  what: The six measures for Chile and Argentina.
  code: papers.cribari_cassiano.study:CribariCassiano._tables
table-8:
  what: The six measures for Mexico.
  code: papers.cribari_cassiano.study:CribariCassiano._tables
section-8:
  what: The conclusions, on the best measure, on Brazil before and after the Real Plan, and on the order of the four countries.
  see: persistence-verdict scorecard
  code: papers.cribari_cassiano.study:CribariCassiano.evidence
