% The lender decides.
approve :- income, not flagged.
review :- income, flagged.
offer :- long_customer, discount.
